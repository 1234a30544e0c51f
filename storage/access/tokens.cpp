#include "storage/access/tokens.hpp"

#include "storage/db/sql.hpp"

namespace dewline::storage::tokens {
namespace {

Token from_row(const Row& row) {
  Token token;
  row.read(token.id, token.name, token.scope, token.created_at);
  return token;
}

}  // namespace

std::vector<Token> all(const Snapshot& snapshot) {
  return select_all(snapshot, from_row, "SELECT key, name, scope, created_at FROM token ORDER BY key");
}

std::optional<Token> find(const Snapshot& snapshot, ByteView sha256) {
  return select_one(snapshot, from_row, "SELECT key, name, scope, created_at FROM token WHERE sha256 = ?", sha256);
}

std::int64_t add(Transaction& tx, const Token& token, ByteView sha256) {
  return select_value<std::int64_t>(
             tx, "INSERT INTO token (name, scope, sha256, created_at) VALUES (?, ?, ?, ?) RETURNING key", token.name,
             token.scope, sha256, token.created_at)
      .value();
}

bool remove(Transaction& tx, std::int64_t id) { return execute(tx, "DELETE FROM token WHERE key = ?", id) > 0; }

}  // namespace dewline::storage::tokens
