#include "storage/db/sqlite/checkpointer.hpp"

#include <SQLiteCpp/Transaction.h>
#include <sqlite3.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <string>
#include <thread>

#include "storage/db/sqlite/handle.hpp"

namespace dewline::storage::sqlite {

// SQLiteCpp has no hook for commits, so this uses the C API.
Checkpointer::Checkpointer(SQLite::Database& database) : database_(database) {
  const auto note_size = [](void* log_pages, sqlite3* /*handle*/, const char* /*schema*/, int pages) {
    *static_cast<int*>(log_pages) = pages;
    return SQLITE_OK;
  };
  sqlite3_wal_hook(database_.getHandle(), note_size, &log_pages_);
}

void Checkpointer::after_commit() noexcept try {
  if (!is_due()) return;
  checkpoint();
  // Readers can keep the log from starting again, and each commit adds tens of kilobytes however little it holds. So
  // once the log is larger than the room that is left, commits come more seldom, with more in each.
  if (log_bytes() > std::filesystem::space(database_.getFilename()).available)
    std::this_thread::sleep_for(std::chrono::milliseconds{250});
} catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): a broken or full disk fails the next commit too
}

// A checkpoint takes two syncs, and writes each page once however often it has changed, so there is one for each 12 MB.
// On a disk that is nearly full they come sooner: a log that had filled it could never be copied into the file.
bool Checkpointer::is_due() const {
  constexpr int fewest_pages = 64;
  constexpr int most_pages = 3000;
  if (gives_room_back_ || log_pages_ >= most_pages) return true;
  if (log_pages_ < fewest_pages) return false;
  return log_bytes() >= room_for_log_bytes();
}

std::uintmax_t Checkpointer::log_bytes() const {
  constexpr std::uintmax_t page_bytes = 4096;
  return page_bytes * static_cast<std::uintmax_t>(log_pages_);
}

std::uintmax_t Checkpointer::room_for_log_bytes() const {
  return std::filesystem::space(database_.getFilename()).available / 4;
}

void Checkpointer::checkpoint() {
  // The next commit starts the log again, and cuts its file to this size.
  constexpr std::uintmax_t most_kept_bytes = 16 << 20;
  const std::uintmax_t kept_bytes = gives_room_back_ ? 0 : std::min(most_kept_bytes, room_for_log_bytes());
  database_.exec("PRAGMA journal_size_limit = " + std::to_string(kept_bytes));
  if (!lock_holder_) {
    lock_holder_.emplace(open_handle(database_.getFilename()));
    lock_holder_->setBusyTimeout(0);  // whoever is writing will checkpoint afterwards
  }
  const SQLite::Transaction write_lock{*lock_holder_, SQLite::TransactionBehavior::IMMEDIATE};
  SQLite::Statement outcome{database_, "PRAGMA wal_checkpoint(PASSIVE)"};
  outcome.executeStep();
  const bool was_busy = outcome.getColumn(0).getInt() != 0;
  const bool copied_all = outcome.getColumn(1).getInt() == outcome.getColumn(2).getInt();
  if (was_busy || !copied_all) return;  // a reader still needs the older pages
  log_pages_ = 0;
  gives_room_back_ = false;
}

}  // namespace dewline::storage::sqlite
