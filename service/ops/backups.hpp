// The backups that a server keeps of its own SQLite database.
#pragma once

#include <filesystem>
#include <mutex>
#include <stop_token>
#include <string_view>
#include <vector>

#include "service/accounts/caller.hpp"
#include "service/context.hpp"
#include "service/ops/backup_folder.hpp"
#include "service/ops/warnings.hpp"

namespace dewline::service {

struct BackupListing {
  std::filesystem::path folder;
  bool shares_disk = false;  // with the database
  BackupSettings settings;
  std::vector<Backup> backups;  // newest first
};

class Backups {
 public:
  Backups(Context& context, Warnings& warnings)
      : context_(context), warnings_(warnings), folder_(context.database.location(), context.settings.backups) {}

  const BackupFolder& folder() const { return folder_; }

  Result<BackupListing> list() const;

  // By the backup's name, or "latest".
  Result<std::filesystem::path> find_file(std::string_view name) const;

  // A failure also raises a warning, which the next success ends.
  Result<Backup> create(const Caller& caller, Backup::Kind kind = Backup::Kind::manual,
                        const std::stop_token& stop = {});

 private:
  Context& context_;
  Warnings& warnings_;
  BackupFolder folder_;
  std::mutex one_at_a_time_;
};

}  // namespace dewline::service
