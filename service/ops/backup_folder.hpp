#pragma once

#include <cstdint>
#include <filesystem>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/result.hpp"
#include "core/base/time.hpp"
#include "service/context.hpp"
#include "storage/series/damage.hpp"

namespace dewline::service {

struct Backup {
  enum class Kind : std::uint8_t { scheduled, manual, upgrade };

  Kind kind{};
  Time created_at;
  bool has_damage = false;  // some of its blocks were damaged in the database already
  std::uintmax_t size_bytes = 0;

  std::string name() const;
};

std::string_view name_of(Backup::Kind kind);

struct AddedBackup {
  Backup backup;
  std::vector<storage::damage::DamagedBlock> damaged_blocks;
};

// The folder of backups that Dewline itself looks after. It touches no file there whose name it did not give.
class BackupFolder {
 public:
  BackupFolder(std::string database, BackupSettings settings);

  const BackupSettings& settings() const { return settings_; }
  const std::filesystem::path& path() const { return path_; }

  std::vector<Backup> list() const;  // newest first
  bool is_due(Time now) const;
  bool shares_disk_with_database() const;

  // Also removes the old backups that the settings no longer keep.
  Result<AddedBackup> add(Backup::Kind kind, Time now, const std::stop_token& stop = {}) const;

  Result<> add_if_upgrade_is_due(Time now) const;

 private:
  void rotate(const Backup& added) const;

  std::string database_;
  BackupSettings settings_;
  std::filesystem::path path_;
};

}  // namespace dewline::service
