// Looks after a running server: makes its backups, tries its disk, keeps its warnings up to date, and tells of them.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>

#include "service/context.hpp"
#include "service/notify/system_warning_notifier.hpp"
#include "service/ops/backup_folder.hpp"
#include "service/ops/clock_monitor.hpp"
#include "service/platform/timed_job.hpp"

namespace dewline::service {

struct DiskUse {
  std::uintmax_t database_bytes = 0;  // with its log
  std::uintmax_t free_bytes = 0;
};

// A process has one disk and one clock, and so at most one of these. `context.caretaker` leads to it, so it must
// outlive the threads that use that.
class Caretaker {
 public:
  Caretaker(Context& context, BackupFolder backups);
  Caretaker(const Caretaker&) = delete;
  Caretaker& operator=(const Caretaker&) = delete;
  ~Caretaker();

  Time started_at() const { return started_at_; }
  const BackupFolder& backups() const { return backups_; }
  std::optional<DiskUse> disk_use() const;  // of a database that is a file

  Result<Backup> back_up(Backup::Kind kind, const std::stop_token& stop = {});

  // Makes a small write, unless one was tried within the last second.
  bool can_write();

  void update_warnings();

 private:
  void watch();
  void try_writing_after(Seconds pause);
  Result<> back_up_if_due(const std::stop_token& stop);

  Context& context_;
  BackupFolder backups_;
  Time started_at_;
  std::mutex backup_mutex_;

  std::mutex trial_mutex_;  // guards the rest of this group
  ClockMonitor clock_;
  std::optional<Seconds> last_trial_;  // an uptime
  std::uint64_t failures_seen_ = 0;
  std::atomic<bool> is_failing_ = false;

  std::optional<Seconds> last_look_;  // an uptime
  alerts::SystemWarningNotifier notifier_;
  TimedJob watching_;
  TimedJob backing_up_;
  TimedJob telling_;  // apart, since a receiver may be slow
};

}  // namespace dewline::service
