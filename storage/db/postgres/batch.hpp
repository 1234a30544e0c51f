// Runs a store's SELECT for many sets of parameters as one statement.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "core/base/text_map.hpp"
#include "storage/db/postgres/connection.hpp"
#include "storage/db/postgres/values.hpp"

namespace dewline::storage::postgres {

// It keeps all answers for as long as it lives.
class Batch {
 public:
  static bool can_use(const Connection& connection) { return is_ours(connection); }
  static bool can_take(std::span<const Parameter> parameters);  // integers, and at least one

  explicit Batch(Connection& connection) : connection_(connection) {}

  // Gives the rows, and says so, if they have come.
  bool answer(std::string_view sql, std::span<const Parameter> parameters, const Connection::OnRow& on_row) const;
  void want(std::string_view sql, std::span<const Parameter> parameters);

  // Gets all that is wanted, in one statement for each text.
  void send();

 private:
  using Numbers = std::vector<std::int64_t>;
  struct Statement {
    std::set<Numbers> wanted;
    std::map<Numbers, std::vector<AnswerRow>> answered;
  };

  Connection& connection_;
  TextMap<Statement> statements_;
};

}  // namespace dewline::storage::postgres
