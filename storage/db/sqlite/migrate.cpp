#include <SQLiteCpp/Transaction.h>
#include <fcntl.h>
#include <sqlite3.h>
#include <unistd.h>

#include <system_error>
#include <thread>

#include "storage/db/sqlite/connection.hpp"
#include "storage/db/sqlite/handle.hpp"

namespace dewline::storage::sqlite {
namespace {

constexpr int application_id = 0x4445574C;  // "DEWL"

// SQLite would make the file world-readable. Its journal files copy the mode that we set here.
Result<> create_if_missing(const std::string& path) {
  const int file = ::open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  if (file >= 0) {
    ::close(file);
  } else if (errno != EEXIST) {
    return invalid("Cannot create the database {}: {}.", path, std::generic_category().message(errno));
  }
  return {};
}

// SQLite does not wait for the lock when it changes the journal mode, and two commands may create the file at once.
void use_write_ahead_log(SQLite::Database& database) {
  constexpr const char* sql = "PRAGMA journal_mode = WAL";
  for (int attempt = 0; attempt < 100 && database.tryExec(sql) == SQLITE_BUSY; ++attempt) {
    std::this_thread::sleep_for(std::chrono::milliseconds{10});
  }
  database.exec(sql);
}

Result<> migrate(SQLite::Database& database, std::span<const EmbeddedFile> migrations) {
  auto version = schema_version(database, migrations.size());
  if (!version) return pass_on(version);
  if (*version == 0) database.exec("PRAGMA auto_vacuum = INCREMENTAL");  // cannot be switched on later
  use_write_ahead_log(database);
  if (*version == migrations.size()) return {};

  SQLite::Transaction transaction{database, SQLite::TransactionBehavior::IMMEDIATE};
  version = schema_version(database, migrations.size());  // another process may have been first
  if (!version) return pass_on(version);
  for (const EmbeddedFile& migration : migrations.subspan(*version)) database.exec(std::string{migration.content});
  database.exec(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", application_id, migrations.size()));
  transaction.commit();
  return {};
}

}  // namespace

Result<std::size_t> schema_version(SQLite::Database& database, std::size_t known_version) {
  SQLite::Statement header{database,
                           "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) "
                           "FROM pragma_application_id, pragma_user_version"};
  header.executeStep();
  if (header.getColumn(2).getInt() == 0) return 0;
  if (header.getColumn(0).getInt() != application_id) {
    return invalid("{} is another program's database, and not Dewline's.", database.getFilename());
  }
  const std::size_t version = header.getColumn(1).getUInt();
  if (version > known_version) {
    return invalid(
        "{} was written by a newer Dewline (format {}; this program reads up to {}). Upgrade Dewline; the file is "
        "unchanged.",
        database.getFilename(), version, known_version);
  }
  return version;
}

bool is_damage(const SQLite::Exception& error) {
  return error.getErrorCode() == SQLITE_CORRUPT || error.getErrorCode() == SQLITE_NOTADB;
}

Result<> prepare(const std::string& path, std::span<const EmbeddedFile> migrations) {
  if (auto created = create_if_missing(path); !created) return created;
  try {
    SQLite::Database database = open_handle(path);
    return migrate(database, migrations);
  } catch (const SQLite::Exception& error) {
    return fail(ErrorKind::unavailable, "Cannot open the database {}: {}.{}", path, error.what(),
                is_damage(error) ? advice_on_damage : "");
  }
}

}  // namespace dewline::storage::sqlite
