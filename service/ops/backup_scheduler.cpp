#include "service/ops/backup_scheduler.hpp"

#include <algorithm>
#include <tuple>

#include "service/ops/backups.hpp"
#include "service/ops/database_files.hpp"
#include "storage/site/sensor_limit.hpp"

namespace dewline::service {
namespace {

constexpr Seconds longest_pause = std::chrono::minutes{10};

}  // namespace

BackupScheduler::BackupScheduler(Context& context, Backups& backups)
    : context_(context),
      backups_(backups),
      job_("Backing up", std::min(context.settings.backups.every.value_or(longest_pause), longest_pause),
           std::bind_front(&BackupScheduler::back_up_if_due, this)) {}

Result<> BackupScheduler::back_up_if_due(const std::stop_token& stop) {
  if (!check_is_file(context_.database.location()) || !backups_.folder().is_due(context_.now())) return {};
  // An empty database may stand in the place of a lost one, whose backups must not be rotated away.
  if (context_.database.read(storage::sensors::count) == 0) return {};
  std::ignore = backups_.create({}, Backup::Kind::scheduled, stop);  // a failure has become a warning
  return {};
}

}  // namespace dewline::service
