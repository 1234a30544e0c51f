// A database as plain tables, whatever they mean. This is where the engines' SQL differs.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "storage/db/sql.hpp"

namespace dewline::storage {

struct Column {
  std::string name;
  std::string type;  // INTEGER, REAL, TEXT or BLOB
  bool is_required = false;
  bool operator==(const Column&) const = default;
};

using Tables = std::map<std::string, std::vector<Column>>;

// For each table that numbers its rows, the highest key that it has ever given out.
using LastKeys = std::map<std::string, std::int64_t>;

// Throws as `Connection` does.
class Catalog {
 public:
  // Runs no migrations, and never times out on a slow database.
  explicit Catalog(const std::string& location);

  Connection& connection() const { return *connection_; }

  // The number of migrations that have run. 0 if the database is empty, or is not Dewline's.
  std::size_t format() const;

  Tables tables() const;
  LastKeys last_keys() const;
  void set_last_key(const std::string& table, std::int64_t key);

  // Within a transaction. It holds few rows at a time, however large the table.
  void scan(const std::string& table, const Connection::OnRow& on_row) const;

  // A write that may take long, and in which a row may come before one that it refers to.
  void begin_loading();
  void finish_loading();

 private:
  void leave_as_one_file();

  bool is_postgres_;
  std::unique_ptr<Connection> connection_;
};

}  // namespace dewline::storage
