// Who may do what.
#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "service/context.hpp"
#include "storage/access/tokens.hpp"

namespace dewline::service {

enum class Scope : std::uint8_t { ingest, read, admin };

Result<Scope> parse_scope(std::string_view name);
std::string_view name_of(Scope scope);
constexpr bool allows(Scope held, Scope needed) { return held == needed || held == Scope::admin; }

struct NewToken {
  storage::Token token;
  std::string secret;  // shown this once
};

Result<NewToken> create_token(Context& context, std::string_view name, Scope scope);
std::vector<storage::Token> list_tokens(Context& context);
Result<> revoke_token(Context& context, std::string_view id_or_name);

// Remembers the tokens that it has looked up, but so briefly that `revoke_token` can wait until every server has
// forgotten. Safe to share between threads.
class KnownTokens {
 public:
  // Empty for an unknown or revoked token.
  std::optional<storage::Token> look_up(Context& context, std::string_view secret);

  // Without the database, and so empty for a token that has not been looked up just now.
  std::optional<Scope> recall(std::string_view secret);

 private:
  struct Known {
    Scope scope;
    std::chrono::steady_clock::time_point until;
  };

  std::mutex mutex_;
  std::map<Bytes, Known> by_hash_;
};

struct FirstTokens {
  std::string admin;
  std::string ingest;
};

// Empty if this database has had its first tokens.
Result<std::optional<FirstTokens>> create_first_tokens(Context& context);

}  // namespace dewline::service
