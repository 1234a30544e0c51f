// What can be done about damaged readings. `inspect_database` finds them.
#pragma once

#include <cstddef>
#include <memory>
#include <string>

#include "service/accounts/caller.hpp"
#include "service/context.hpp"
#include "service/ops/database_files.hpp"

namespace dewline::service {

struct RepairOutcome {
  std::size_t damaged_blocks = 0;
  std::size_t repaired_blocks = 0;  // wholly
  std::size_t recovered_readings = 0;
};

// Each block that is changed gets its own transaction and audit entry, which names the sensor and the period.
class Repairs {
 public:
  explicit Repairs(Context& context) : context_(context) {}

  // Takes what the backup has of the damaged blocks' readings.
  Result<RepairOutcome> repair_from(const Caller& caller, const std::string& backup_path);

  // Deletes the report's blocks for good, but never one that can be read.
  Result<> accept_loss(const Caller& caller, const DamageReport& damage);

  // Sets the report's blocks aside, and makes every summary again from the readings.
  Result<> rebuild_summaries(const DamageReport& damage);

 private:
  Context& context_;
};

// Marks the damaged blocks that this server's readers meet, until the result is destroyed.
std::shared_ptr<void> start_setting_damage_aside(Context& context);

}  // namespace dewline::service
