// Runs a store's SELECT for many sets of parameters as one statement.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "core/base/text_map.hpp"
#include "storage/db/postgres/session.hpp"
#include "storage/db/sql.hpp"

namespace dewline::storage::postgres {

// These three are in connection.cpp.
bool is_ours(const Connection& connection);
Answer answer_to(Connection& connection, std::string_view sql, std::span<const Parameter> parameters);
std::string in_our_dialect(std::string_view sql);  // with parameters as $1, $2, …

// It keeps all answers for as long as it lives.
class Batch {
 public:
  static bool can_use(const Connection& connection) { return is_ours(connection); }
  static bool can_take(std::span<const Parameter> parameters);  // integers, and at least one

  explicit Batch(Connection& connection) : connection_(connection) {}

  // Gives the rows if they have come. Otherwise it notes that they are wanted, and returns false.
  bool run(std::string_view sql, std::span<const Parameter> parameters, const Connection::OnRow& on_row);

  // Gets all that is wanted, in one statement for each text.
  void send();

 private:
  using Numbers = std::vector<std::int64_t>;
  struct Rows {
    const PGresult* answer;
    int first = 0;
    int count = 0;
  };
  struct Statement {
    std::set<Numbers> wanted;
    std::map<Numbers, Rows> answered;
  };

  void send(std::string_view sql, Statement& statement);

  Connection& connection_;
  TextMap<Statement> statements_;
  std::vector<Answer> answers_;
};

}  // namespace dewline::storage::postgres
