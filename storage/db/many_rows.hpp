// A statement for many rows at once. On PostgreSQL each statement is a round trip, which costs more than a row does.
#pragma once

#include <string_view>
#include <vector>

#include "storage/db/sql.hpp"

namespace dewline::storage {

class ManyRows {
 public:
  // All rows have the same number of values. Texts are not copied, and must last until `run`.
  template <class... Values>
  void add(const Values&... values) {
    width_ = sizeof...(Values);
    (values_.push_back(to_parameter(values)), ...);
  }

  // `{}` in `sql` stands for rows, as in `VALUES {}` or `IN ({})`. It is run for a part of them at a time, in order.
  void run(const Snapshot& snapshot, std::string_view sql, const Connection::OnRow& on_row = {}) const;

 private:
  std::size_t width_ = 1;
  std::vector<Parameter> values_;
};

}  // namespace dewline::storage
