#pragma once

#include <SQLiteCpp/Database.h>

#include <cstdint>
#include <optional>

namespace dewline::storage::sqlite {

// Copies the write-ahead log into the file after a connection's commits, in place of SQLite's automatic checkpoints.
//
// Those run without the write lock. Before SQLite 3.51.3, another connection's commit may restart the log just as one
// begins, and a later one then skips committed pages (sqlite.org/wal.html, "The WAL-Reset Bug"). So these run only
// while a second connection holds that lock. A FULL checkpoint would not do: it goes ahead if it cannot get the lock.
class Checkpointer {
 public:
  explicit Checkpointer(SQLite::Database& database);
  Checkpointer(const Checkpointer&) = delete;
  Checkpointer& operator=(const Checkpointer&) = delete;

  // The commit is safe in the log, so a checkpoint that fails is just tried again after the next.
  void after_commit() noexcept;

  // Asks for a checkpoint after the next commit, since a file that has shrunk gives its room back only then.
  void give_room_back() { gives_room_back_ = true; }

 private:
  bool is_due() const;
  std::uintmax_t log_bytes() const;
  std::uintmax_t room_for_log_bytes() const;
  void checkpoint();

  SQLite::Database& database_;
  std::optional<SQLite::Database> lock_holder_;
  int log_pages_ = 0;
  bool gives_room_back_ = false;
};

}  // namespace dewline::storage::sqlite
