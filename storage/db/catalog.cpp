#include "storage/db/catalog.hpp"

#include "storage/db/engine.hpp"

namespace dewline::storage {
namespace {

constexpr std::string_view sqlite_columns = R"(
    SELECT t.name, c.name, c.type, c."notnull" OR c.pk > 0 FROM sqlite_schema t, pragma_table_info(t.name) c
    WHERE t.type = 'table' AND t.name NOT LIKE 'sqlite%' ORDER BY t.name, c.cid)";

constexpr std::string_view postgres_columns = R"(
    SELECT table_name::text, column_name::text,
      CASE data_type WHEN 'bigint' THEN 'INTEGER' WHEN 'double precision' THEN 'REAL' WHEN 'bytea' THEN 'BLOB'
        ELSE upper(data_type) END,
      is_nullable = 'NO'
    FROM information_schema.columns WHERE table_schema = current_schema() AND table_name <> 'dewline'
      AND table_name IN (SELECT tablename FROM pg_tables WHERE schemaname = current_schema())
    ORDER BY table_name, ordinal_position)";

constexpr std::string_view sqlite_format =
    "SELECT user_version FROM pragma_user_version, pragma_application_id WHERE application_id = 0x4445574C";  // "DEWL"

constexpr std::string_view sqlite_last_keys = "SELECT name, seq FROM sqlite_sequence";

constexpr std::string_view postgres_last_keys = R"(
    SELECT replace(sequencename, '_key_seq', ''), last_value FROM pg_sequences
    WHERE schemaname = current_schema() AND last_value IS NOT NULL)";

}  // namespace

Catalog::Catalog(const std::string& location)
    : is_postgres_(is_postgres(location)), connection_(connect(location, AnswerTimeout::off)) {
  if (is_postgres_) connection_->run("RESET enable_hashjoin", {}, {});  // the system's views need them
}

std::size_t Catalog::format() const {
  const std::string_view sql = is_postgres_ ? "SELECT version FROM dewline" : sqlite_format;
  return select_value<std::size_t>(Snapshot{*connection_}, sql).value_or(0);
}

Tables Catalog::tables() const {
  Tables found;
  connection_->run(is_postgres_ ? postgres_columns : sqlite_columns, {}, [&](const Row& row) {
    std::string table;
    Column column;
    row.read(table, column.name, column.type, column.is_required);
    found[table].push_back(std::move(column));
  });
  return found;
}

LastKeys Catalog::last_keys() const {
  LastKeys found;
  connection_->run(is_postgres_ ? postgres_last_keys : sqlite_last_keys, {},
                   [&](const Row& row) { found[row.get<std::string>(0)] = row.get<std::int64_t>(1); });
  return found;
}

// Neither statement does anything for a table that keeps no such count.
void Catalog::set_last_key(const std::string& table, std::int64_t key) {
  Transaction tx{*connection_};
  if (is_postgres_) {
    execute(tx, "SELECT setval(pg_get_serial_sequence(?, 'key'), ?)", table, key);
    return;
  }
  execute(tx, "DELETE FROM sqlite_sequence WHERE name = ?", table);
  execute(tx,
          "INSERT INTO sqlite_sequence SELECT name, ? FROM sqlite_schema WHERE name = ? AND sql LIKE '%AUTOINCREMENT%'",
          key, table);
}

void Catalog::scan(const std::string& table, const Connection::OnRow& on_row) const {
  if (!is_postgres_) {
    connection_->run(fmt::format(R"(SELECT * FROM "{}")", table), {}, on_row);
    return;
  }
  connection_->run(fmt::format(R"(DECLARE "{0}" NO SCROLL CURSOR FOR SELECT * FROM "{0}")", table), {}, {});
  for (bool more = true; more;) more = connection_->run(fmt::format(R"(FETCH 500 FROM "{}")", table), {}, on_row) > 0;
  connection_->run(fmt::format(R"(CLOSE "{}")", table), {}, {});
}

void Catalog::begin_loading() {
  connection_->begin_write();
  connection_->run(is_postgres_ ? "SET CONSTRAINTS ALL DEFERRED" : "PRAGMA defer_foreign_keys = ON", {}, {});
  if (is_postgres_) connection_->run("SET LOCAL idle_in_transaction_session_timeout = 0", {}, {});
}

void Catalog::finish_loading() {
  if (is_postgres_) {
    for (const auto& [table, columns] : tables()) connection_->run(fmt::format(R"(ANALYZE "{}")", table), {}, {});
  }
  connection_->commit();
  if (!is_postgres_) leave_as_one_file();
}

// With a write-ahead log it could not be read in a read-only folder. A server turns the log on again.
void Catalog::leave_as_one_file() try {
  connection_->run("PRAGMA journal_mode = DELETE", {}, {});
} catch (const Unavailable&) {  // NOLINT(bugprone-empty-catch): another program has it open, and the copy is whole
}

}  // namespace dewline::storage
