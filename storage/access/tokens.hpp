// API tokens. Only their hashes are stored.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/base/bytes.hpp"
#include "core/base/time.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::storage {

struct Token {
  std::int64_t id = 0;
  std::string name;
  std::string scope;
  Time created_at;
};

namespace tokens {

std::vector<Token> all(const Snapshot& snapshot);
std::optional<Token> find(const Snapshot& snapshot, ByteView sha256);

std::int64_t add(Transaction& tx, const Token& token, ByteView sha256);  // returns the id
bool remove(Transaction& tx, std::int64_t id);

}  // namespace tokens
}  // namespace dewline::storage
