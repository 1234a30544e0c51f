// What is wrong with this process or its machine. Kept in memory, since the database may be what is wrong.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>

namespace dewline::service::warnings {

// The gravest first.
enum class Kind : std::uint8_t {
  writes_failing,
  damaged_readings,
  disk_low,
  backup_failed,
  clock_wrong,
  certificate,
  sensor_limit,
  backups_share_disk,
};

inline constexpr std::array<std::string_view, 8> names{"writes_failing", "damaged_readings",  "disk_low",
                                                       "backup_failed",  "clock_wrong",       "certificate",
                                                       "sensor_limit",   "backups_share_disk"};

constexpr std::string_view name_of(Kind kind) { return names.at(static_cast<std::size_t>(kind)); }

// An empty `detail` ends the warning. Its beginning and its end are logged.
void set(Kind kind, std::string detail);

std::map<Kind, std::string> current();

}  // namespace dewline::service::warnings
