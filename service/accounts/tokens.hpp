// The tokens with which programs and network servers use the API.
#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "service/accounts/caller.hpp"
#include "service/context.hpp"
#include "storage/access/tokens.hpp"

namespace dewline::service {

using storage::Token;

enum class Scope : std::uint8_t { ingest, read, admin };

Result<Scope> parse_scope(std::string_view name);
std::string_view name_of(Scope scope);

struct TokenRequest {
  std::string name;
  Scope scope = Scope::read;
};

struct NewToken : Token {
  std::string secret;  // only its hash is stored
};

struct FirstTokens {
  std::string admin;
  std::string ingest;
};

class Tokens {
 public:
  explicit Tokens(Context& context) : context_(context) {}

  std::vector<Token> list() const;
  Result<NewToken> create(const Caller& caller, const TokenRequest& wanted);

  // Once this has returned, no server takes the token.
  Result<> revoke(const Caller& caller, std::string_view id_or_name);

  // The secrets of an admin and an ingest token. Empty if this database has had its first tokens.
  Result<std::optional<FirstTokens>> create_first();

  // Empty for an unknown or revoked token.
  std::optional<Caller> identify(std::string_view secret);

  // Needs no database, and so is empty unless `identify` has just found the token.
  std::optional<Caller::Role> cached_role(std::string_view secret) const;

 private:
  struct CacheEntry {
    Caller::Role role;
    std::chrono::steady_clock::time_point expires_at;
  };

  Context& context_;
  mutable std::mutex cache_mutex_;
  std::map<Bytes, CacheEntry> cache_;  // by the secret's hash
};

}  // namespace dewline::service
