// The statements that wait to be sent together.
#pragma once

#include <cstddef>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/text_map.hpp"
#include "storage/db/postgres/values.hpp"

namespace dewline::storage::postgres {

// One or more calls of a statement.
struct Calls {
  std::string sql;
  bool takes_arrays = false;
  std::vector<Oid> types;                  // unknown where all values are NULL
  std::vector<std::vector<Value>> values;  // by parameter, and then by call
  std::vector<Connection::OnRow> on_rows;
};

class Deferred {
 public:
  // Joins the statement's earlier calls if it can.
  void add(std::string_view sql, std::span<const Parameter> parameters, const Connection::OnRow& on_row);
  void add_alone(std::string_view sql, std::span<const Parameter> parameters, const Connection::OnRow& on_row);

  std::vector<Calls> take();  // in the order of their first calls

 private:
  struct Joinable {
    std::size_t index;
    std::size_t key_size;
    std::set<std::vector<Value>> keys;

    bool admits(std::span<const Parameter> parameters);
  };

  std::vector<Calls> statements_;
  TextMap<Joinable> joinable_;
};

}  // namespace dewline::storage::postgres
