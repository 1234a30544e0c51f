#include "service/accounts/tokens.hpp"

#include <algorithm>
#include <array>
#include <thread>

#include "core/base/name.hpp"
#include "service/accounts/audit.hpp"
#include "service/accounts/passwords.hpp"
#include "storage/db/installation.hpp"

namespace dewline::service {
namespace {

// So short that `revoke` can wait until the token has left the cache of every server.
constexpr std::chrono::milliseconds cache_lifetime{100};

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
  made.id = storage::tokens::add(tx, made, sha256(made.secret));
  return made;
}

Caller::Role role_for(Scope scope) {
  if (scope == Scope::ingest) return Caller::Role::ingest;
  return scope == Scope::read ? Caller::Role::viewer : Caller::Role::admin;
}

}  // namespace

Result<Scope> parse_scope(std::string_view name) {
  for (const ScopeInfo& row : scopes) {
    if (row.name == name) return row.scope;
  }
  return invalid("{} is not a scope. Use {}.", quote(name), list_names(scopes));
}

std::string_view name_of(Scope scope) { return scopes.at(static_cast<std::size_t>(scope)).name; }

std::vector<Token> Tokens::list() const { return context_.database.read(storage::tokens::all); }

Result<NewToken> Tokens::create(const Caller& caller, const TokenRequest& wanted) {
  const auto name = parse_name(wanted.name);
  if (!name) return invalid("name: {}", name.error().message);
  return create_audited(context_, caller, [&](storage::Transaction& tx) -> Result<NewToken> {
    return add_token(tx, *name, wanted.scope, context_.now());
  });
}

Result<> Tokens::revoke(const Caller& caller, std::string_view id_or_name) {
  auto revoked = write_audited(context_, caller, [&](storage::Transaction& tx) -> Result<> {
    if (const auto id = parse_integer(id_or_name)) {
      if (storage::tokens::remove(tx, *id)) return {};
      return not_found("No token has the id {}.", *id);
    }
    auto named = storage::tokens::all(tx);
    std::erase_if(named, [&](const Token& token) { return token.name != id_or_name; });
    // The name is not repeated, in case someone has pasted the secret in its place.
    if (named.empty()) return not_found("No token has that name. List the tokens to see their ids and names.");
    if (named.size() > 1) return fail(ErrorKind::conflict, "Several tokens have that name. Give the id instead.");
    storage::tokens::remove(tx, named.front().id);
    return {};
  });
  if (revoked) std::this_thread::sleep_for(cache_lifetime);
  return revoked;
}

Result<std::optional<FirstTokens>> Tokens::create_first() {
  constexpr std::string_view marker = "first_tokens_created_at";
  return context_.database.write([&](storage::Transaction& tx) -> Result<std::optional<FirstTokens>> {
    if (storage::settings::get(tx, marker)) return std::nullopt;
    const Time now = context_.now();
    storage::settings::set(tx, marker, format_rfc3339(now));
    return FirstTokens{add_token(tx, "first-admin", Scope::admin, now).secret,
                       add_token(tx, "first-ingest", Scope::ingest, now).secret};
  });
}

std::optional<Caller> Tokens::identify(std::string_view secret) {
  const auto expires_at = std::chrono::steady_clock::now() + cache_lifetime;  // counted from before the read
  const Bytes hash = sha256(secret);
  const auto token =
      context_.database.read([&](const storage::Snapshot& snapshot) { return storage::tokens::find(snapshot, hash); });
  if (!token) return std::nullopt;
  const Caller::Role role = role_for(parse_scope(token->scope).value());
  const std::lock_guard lock{cache_mutex_};
  cache_[hash] = {role, expires_at};
  return Caller{.via = Caller::Via::token, .role = role, .name = token->name};
}

std::optional<Caller::Role> Tokens::cached_role(std::string_view secret) const {
  const Bytes hash = sha256(secret);
  const std::lock_guard lock{cache_mutex_};
  const auto entry = cache_.find(hash);
  if (entry == cache_.end() || entry->second.expires_at <= std::chrono::steady_clock::now()) return std::nullopt;
  return entry->second.role;
}

}  // namespace dewline::service
