// A machine with no battery for its clock, or with a bad time server, can be wrong by years.
#pragma once

#include <optional>
#include <string>

#include "core/base/time.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::service {

// Since the machine started. It cannot be set and, unlike the steady clock, it runs on while the machine sleeps.
Seconds system_uptime();

// The time to go by when deleting what is old. It follows a leap of the clock only after a day.
Time trusted_time(const storage::Snapshot& snapshot, Time now);

class ClockMonitor {
 public:
  // Returns a warning, or an empty text if the clock seems right.
  std::string check(const storage::Snapshot& snapshot, Time now, Seconds uptime);

  // Moves the trusted time on, unless the clock is in doubt.
  void record(storage::Transaction& tx, Time now, Seconds uptime) const;

 private:
  std::optional<Time> boot_time_;  // as the clock had it at the last check
  Seconds steady_since_{};         // an uptime
  std::string last_jump_;
};

}  // namespace dewline::service
