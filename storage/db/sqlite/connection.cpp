#include "storage/db/sqlite/connection.hpp"

#include <sqlite3.h>

#include <thread>

#include "core/base/text_map.hpp"
#include "storage/db/sqlite/handle.hpp"

namespace dewline::storage::sqlite {
namespace {

// SQLite's own handler backs off to 100 ms, and would miss the short pauses between another process's chunks.
// Four seconds leaves time to answer before a network server gives up.
int wait_for_lock(void* /*context*/, int attempts) {
  std::this_thread::sleep_for(std::chrono::milliseconds{1});
  return attempts < 3500 ? 1 : 0;
}

// Reads through SQLite's C interface: SQLiteCpp's Column counts references for every value.
class CurrentRow final : public Row {
 public:
  explicit CurrentRow(sqlite3_stmt* statement) : statement_(statement) {}

 private:
  bool is_null(int column) const override { return sqlite3_column_type(statement_, column) == SQLITE_NULL; }
  std::int64_t integer(int column) const override { return sqlite3_column_int64(statement_, column); }
  double real(int column) const override { return sqlite3_column_double(statement_, column); }
  std::string_view bytes(int column) const override {
    const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_, column));
    return {data, static_cast<std::size_t>(sqlite3_column_bytes(statement_, column))};
  }

  sqlite3_stmt* statement_;
};

struct Binder {
  sqlite3_stmt* statement;
  int index;

  int operator()(std::nullptr_t) const { return sqlite3_bind_null(statement, index); }
  int operator()(std::int64_t number) const { return sqlite3_bind_int64(statement, index, number); }
  int operator()(double number) const { return sqlite3_bind_double(statement, index, number); }
  // An empty view may hold a null pointer, which SQLite would store as NULL.
  int operator()(std::string_view text) const {
    return sqlite3_bind_text64(statement, index, text.empty() ? "" : text.data(), text.size(), SQLITE_STATIC,
                               SQLITE_UTF8);
  }
  int operator()(ByteView bytes) const {
    if (bytes.empty()) return sqlite3_bind_zeroblob(statement, index, 0);
    return sqlite3_bind_blob64(statement, index, bytes.data(), bytes.size(), SQLITE_STATIC);
  }
};

class SqliteConnection final : public Connection {
 public:
  explicit SqliteConnection(const std::string& path) : database_(open_handle(path)) {}

  std::int64_t run(std::string_view sql, std::span<const Parameter> parameters, const OnRow& on_row) override {
    sqlite3_stmt* statement = prepared(sql);
    const Statement reset_on_exit{statement, sqlite3_reset};
    if (std::ssize(parameters) != sqlite3_bind_parameter_count(statement)) {
      throw std::logic_error{fmt::format("Wrong number of parameters for {}", sql)};
    }
    int index = 0;
    for (const Parameter& parameter : parameters) check(std::visit(Binder{statement, ++index}, parameter));
    const CurrentRow row{statement};
    while (check(sqlite3_step(statement)) == SQLITE_ROW) {
      if (on_row) on_row(row);
    }
    return sqlite3_changes64(database_.getHandle());
  }

  void begin_read() override { run("BEGIN", {}, {}); }

  void begin_write() override {
    run("BEGIN IMMEDIATE", {}, {});
    const std::int64_t version = ask("PRAGMA data_version");  // changes with other connections' commits alone
    if (std::exchange(data_version_, version) != version) forget();
  }

  void commit() override { run("COMMIT", {}, {}); }

  void roll_back() noexcept override {
    sqlite3_step(rollback_);  // it fails only where no transaction is open
    sqlite3_reset(rollback_);
    forget();
  }

  bool release_space() override {
    constexpr std::int64_t pages_kept_for_growth = 64;
    if (ask("PRAGMA freelist_count") <= pages_kept_for_growth) return false;
    run("PRAGMA incremental_vacuum(256)", {}, {});
    return true;
  }

 private:
  using Statement = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;

  std::int64_t ask(std::string_view pragma) { return select_value<std::int64_t>(Snapshot{*this}, pragma).value(); }

  sqlite3_stmt* prepared(std::string_view sql) {
    if (const auto cached = statements_.find(sql); cached != statements_.end()) return cached->second.get();
    sqlite3_stmt* statement = nullptr;
    check(sqlite3_prepare_v3(database_.getHandle(), sql.data(), static_cast<int>(sql.size()), SQLITE_PREPARE_PERSISTENT,
                             &statement, nullptr));
    statements_.emplace(sql, Statement{statement, sqlite3_finalize});
    return statement;
  }

  int check(int code) const {
    if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE) return code;
    const bool our_mistake = code == SQLITE_ERROR || code == SQLITE_CONSTRAINT || code == SQLITE_MISUSE;
    if (our_mistake) throw std::logic_error{database_.getErrorMsg()};
    throw Unavailable{database_.getErrorMsg()};
  }

  SQLite::Database database_;
  TextMap<Statement> statements_;
  sqlite3_stmt* rollback_ = prepared("ROLLBACK");  // every read ends with it
  std::int64_t data_version_ = 0;
};

}  // namespace

SQLite::Database open_handle(const std::string& path) {
  // Counting the memory in use takes a lock for every allocation. This has no effect once SQLite has been used.
  [[maybe_unused]] static const int configured = sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
  SQLite::Database database{path, SQLite::OPEN_READWRITE | SQLite::OPEN_NOMUTEX};
  sqlite3_busy_handler(database.getHandle(), wait_for_lock, nullptr);
  database.exec("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA journal_size_limit = 16777216");
  // A checkpoint takes two syncs, and writes each page once however often it has changed. This is one for each 12 MB.
  database.exec("PRAGMA wal_autocheckpoint = 3000");
  return database;
}

std::unique_ptr<Connection> connect(const std::string& path) {
  try {
    return std::make_unique<SqliteConnection>(path);
  } catch (const SQLite::Exception& error) {
    throw Unavailable{error.what()};
  }
}

}  // namespace dewline::storage::sqlite
