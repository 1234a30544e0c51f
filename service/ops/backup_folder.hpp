// Copies of a SQLite database. Each is one file that its owner alone may read, since it holds secrets, and gets its
// name only once it is verified and on disk.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/result.hpp"
#include "core/base/time.hpp"
#include "storage/series/check.hpp"

namespace dewline::service {

struct BackupSettings {
  std::string folder;                                   // if empty, beside the database
  std::optional<Seconds> every = std::chrono::days{1};  // if empty, none is scheduled
  std::size_t keep = 7;                                 // of each kind
  std::size_t keep_months = 3;                          // besides those, the first scheduled one of so many months
};

struct Backup {
  enum class Kind : std::uint8_t { scheduled, manual, upgrade };

  Kind kind{};
  Time created_at;
  bool has_damage = false;  // some of its blocks were damaged in the database already
  std::uintmax_t size_bytes = 0;

  std::string name() const;
};

std::string_view name_of(Backup::Kind kind);

// Fails for a database that is not a file.
Result<> check_is_file(const std::string& database);

// Fails for a file that is not a readable Dewline database. Damaged blocks pass.
Result<> check_backup(const std::string& backup);

// The folder of backups that Dewline itself looks after. It touches no file there whose name it did not give.
class BackupFolder {
 public:
  BackupFolder(std::string database, BackupSettings settings);

  const std::string& database() const { return database_; }
  const BackupSettings& settings() const { return settings_; }
  const std::filesystem::path& path() const { return path_; }

  std::vector<Backup> list() const;  // newest first
  bool is_due(Time now) const;
  bool shares_disk_with_database() const;

  // Removes the backups that the new one makes needless.
  Result<Backup> add(Backup::Kind kind, Time now, const std::stop_token& stop = {}) const;

  Result<> add_if_upgrade_is_due(Time now) const;

 private:
  void rotate(const Backup& added) const;

  std::string database_;
  BackupSettings settings_;
  std::filesystem::path path_;
};

struct WrittenBackup {
  std::filesystem::path path;
  storage::Findings findings;
};

// To a new file, or under a dated name into a folder.
Result<WrittenBackup> back_up_to(const std::string& database, const std::filesystem::path& destination, Time now);

struct Restored {
  std::optional<std::string> replaced;  // where the old database was moved, if there was one
  storage::Findings findings;
};

// Puts a verified copy in the place of a database that nothing is using. A backup with damaged blocks is taken, since
// it may be the only one.
Result<Restored> restore(const std::string& backup, const std::string& database, Time now);

}  // namespace dewline::service
