#include "storage/db/sqlite/archive.hpp"

#include <fmt/core.h>

#include <vector>

#include "storage/db/sqlite/connection.hpp"

namespace dewline::storage::sqlite {

struct Archive::Parts {
  std::unique_ptr<Connection> connection;
  std::string insert_subject;
  std::string insert_row;
  std::vector<Parameter> parameters;
};

Archive::Archive(const std::string& path, const std::string& kind, std::span<const std::string> columns)
    : parts_(std::make_unique<Parts>(Parts{connect(path)})) {
  std::string definitions;
  std::string places;
  for (const std::string& column : columns) {
    definitions += fmt::format("  {} {},\n", column, column == "count" ? "INTEGER" : "REAL");
    places += ", ?";
  }
  parts_->insert_subject = fmt::format("INSERT INTO {}s VALUES (?, ?)", kind);
  parts_->insert_row = fmt::format("INSERT INTO readings VALUES (?, ?, ?{})", places);
  Transaction tx{*parts_->connection};
  execute(tx, "PRAGMA journal_mode = OFF");  // a file that fails is thrown away
  parts_->connection->begin_write();
  execute(tx, fmt::format("CREATE TABLE {}s (id TEXT PRIMARY KEY, name TEXT NOT NULL)", kind));
  execute(tx, fmt::format("CREATE TABLE readings (\n  {0} TEXT NOT NULL REFERENCES {0}s (id),\n  time TEXT NOT NULL,\n"
                          "  unix_time INTEGER NOT NULL,\n{1}  PRIMARY KEY ({0}, unix_time)\n) WITHOUT ROWID",
                          kind, definitions));
}

Archive::~Archive() = default;

void Archive::add_subject(const std::string& id, const std::string& name) {
  Transaction tx{*parts_->connection};
  execute(tx, parts_->insert_subject, id, name);
}

void Archive::add_row(const std::string& id, Time time, Seconds utc_offset,
                      std::span<const std::optional<double>> values) {
  const std::string text = format_rfc3339(time, utc_offset);
  parts_->parameters = {to_parameter(id), to_parameter(text), to_parameter(time)};
  for (const auto& value : values) parts_->parameters.push_back(to_parameter(value));
  parts_->connection->run(parts_->insert_row, parts_->parameters, {});
}

void Archive::finish() { parts_->connection->commit(); }

}  // namespace dewline::storage::sqlite
