#include "storage/db/engine.hpp"

#include <unistd.h>

#include "storage/db/postgres/connection.hpp"
#include "storage/db/postgres/url.hpp"
#include "storage/db/sqlite/connection.hpp"

namespace dewline::storage {
namespace {

// SQLite takes "", ":memory:" and "file:" for temporary or private databases. The rest are mistyped connection strings,
// which may hold a password and so are not quoted.
Result<> check_is_path(std::string_view location) {
  const auto has = [location](std::string_view part) { return location.find(part) != std::string_view::npos; };
  if (location.empty() || location == ":memory:" || location.starts_with("file:") || has("://") || has("password=") ||
      has("host=") || has("dbname=")) {
    return invalid("The database must be the path of a file, such as dewline.db, or a postgres:// URL.");
  }
  return {};
}

}  // namespace

bool is_postgres(std::string_view location) {
  return location.starts_with("postgres:") || location.starts_with("postgresql:");
}

std::string describe(const std::string& location) {
  if (is_postgres(location)) return postgres::public_part_of(location).value_or("PostgreSQL");
  return check_is_path(location) ? location : "the database";
}

Result<> check_exists(const std::string& location) {
  if (!is_postgres(location)) {
    if (auto checked = check_is_path(location); !checked) return checked;
  }
  const auto exists = is_postgres(location) ? postgres::is_prepared(location) : ::access(location.c_str(), F_OK) == 0;
  if (!exists) return pass_on(exists);
  if (!*exists) return not_found("There is no database at {}.", describe(location));
  return {};
}

std::size_t newest_format() { return sqlite::migrations().size(); }

Result<> prepare(const std::string& location, std::size_t format) {
  if (is_postgres(location)) return postgres::prepare(location, postgres::migrations().first(format));
  return check_is_path(location).and_then(
      [&] { return sqlite::prepare(location, sqlite::migrations().first(format)); });
}

std::unique_ptr<Connection> connect(const std::string& location, AnswerTimeout timeout) {
  return is_postgres(location) ? postgres::connect(location, timeout) : sqlite::connect(location);
}

}  // namespace dewline::storage
