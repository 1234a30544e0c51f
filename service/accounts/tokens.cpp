#include "service/accounts/tokens.hpp"

#include <algorithm>
#include <array>
#include <thread>

#include "core/base/name.hpp"
#include "service/accounts/passwords.hpp"
#include "storage/db/installation.hpp"

namespace dewline::service {
namespace {

constexpr std::chrono::milliseconds remembered_for{100};

struct ScopeInfo {
  std::string_view name;
  Scope scope;
};

constexpr std::array scopes{ScopeInfo{"ingest", Scope::ingest}, ScopeInfo{"read", Scope::read},
                            ScopeInfo{"admin", Scope::admin}};

// 192 random bits cannot be guessed, so a plain hash protects them, and looking one up leaks nothing by its timing.
// The prefix lets secret scanners, and our own redaction, recognise a token.
std::string new_secret() { return "dwl_" + random_secret(); }

NewToken add_token(storage::Transaction& tx, std::string name, Scope scope, Time now) {
  NewToken made{{.name = std::move(name), .scope = std::string{name_of(scope)}, .created_at = now}, new_secret()};
  made.token.id = storage::tokens::add(tx, made.token, sha256(made.secret));
  return made;
}

}  // namespace

Result<Scope> parse_scope(std::string_view name) {
  for (const ScopeInfo& row : scopes) {
    if (row.name == name) return row.scope;
  }
  return invalid("{} is not a scope. Use {}.", quote(name), list_names(scopes));
}

std::string_view name_of(Scope scope) { return scopes.at(static_cast<std::size_t>(scope)).name; }

Result<NewToken> create_token(Context& context, std::string_view name, Scope scope) {
  const auto checked_name = parse_name(name);
  if (!checked_name) return pass_on(checked_name);
  return context.database.write(
      [&](storage::Transaction& tx) -> Result<NewToken> { return add_token(tx, *checked_name, scope, context.now()); });
}

std::vector<storage::Token> list_tokens(Context& context) { return context.database.read(storage::tokens::all); }

Result<> revoke_token(Context& context, std::string_view id_or_name) {
  auto revoked = context.database.write([&](storage::Transaction& tx) -> Result<> {
    if (const auto id = parse_integer(id_or_name)) {
      if (storage::tokens::remove(tx, *id)) return {};
      return not_found("No token has the id {}.", *id);
    }
    auto named = storage::tokens::all(tx);
    std::erase_if(named, [&](const storage::Token& token) { return token.name != id_or_name; });
    // The name is not repeated, in case someone has pasted the secret in its place.
    if (named.empty()) return not_found("No token has that name. List the tokens to see their ids and names.");
    if (named.size() > 1) return fail(ErrorKind::conflict, "Several tokens have that name. Give the id instead.");
    storage::tokens::remove(tx, named.front().id);
    return {};
  });
  if (revoked) std::this_thread::sleep_for(remembered_for);
  return revoked;
}

std::optional<storage::Token> KnownTokens::look_up(Context& context, std::string_view secret) {
  const auto until = std::chrono::steady_clock::now() + remembered_for;
  const Bytes hash = sha256(secret);
  auto token =
      context.database.read([&](const storage::Snapshot& snapshot) { return storage::tokens::find(snapshot, hash); });
  if (!token) return std::nullopt;
  const Scope scope = parse_scope(token->scope).value();
  const std::lock_guard lock{mutex_};
  by_hash_[hash] = {scope, until};
  return token;
}

std::optional<Scope> KnownTokens::recall(std::string_view secret) {
  const Bytes hash = sha256(secret);
  const std::lock_guard lock{mutex_};
  const auto known = by_hash_.find(hash);
  if (known == by_hash_.end() || known->second.until <= std::chrono::steady_clock::now()) return std::nullopt;
  return known->second.scope;
}

Result<std::optional<FirstTokens>> create_first_tokens(Context& context) {
  constexpr std::string_view marker = "first_tokens_created_at";
  return context.database.write([&](storage::Transaction& tx) -> Result<std::optional<FirstTokens>> {
    if (storage::settings::get(tx, marker)) return std::nullopt;
    const Time now = context.now();
    storage::settings::set(tx, marker, format_rfc3339(now));
    return FirstTokens{add_token(tx, "first-admin", Scope::admin, now).secret,
                       add_token(tx, "first-ingest", Scope::ingest, now).secret};
  });
}

}  // namespace dewline::service
