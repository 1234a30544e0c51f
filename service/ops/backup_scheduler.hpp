#pragma once

#include <stop_token>

#include "service/context.hpp"
#include "service/platform/timed_job.hpp"

namespace dewline::service {

class Backups;

// Makes a backup whenever the settings call for one, until it is destroyed.
class BackupScheduler {
 public:
  BackupScheduler(Context& context, Backups& backups);

 private:
  Result<> back_up_if_due(const std::stop_token& stop);

  Context& context_;
  Backups& backups_;
  TimedJob job_;
};

}  // namespace dewline::service
