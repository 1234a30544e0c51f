#include "service/ops/clock_monitor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>

#include "storage/db/installation.hpp"

namespace dewline::service {
namespace {

constexpr std::string_view setting_name = "trusted_time";
constexpr Seconds tolerance = std::chrono::minutes{10};
constexpr Seconds probation = std::chrono::days{1};

std::optional<Time> recorded_time(const storage::Snapshot& snapshot) {
  return parse_rfc3339(storage::settings::get(snapshot, setting_name).value_or(""));
}

}  // namespace

Seconds system_uptime() {
  timespec time{};
  ::clock_gettime(CLOCK_BOOTTIME, &time);
  return Seconds{time.tv_sec};
}

Time trusted_time(const storage::Snapshot& snapshot, Time now) {
  return std::min(now, recorded_time(snapshot).value_or(now));
}

std::string ClockMonitor::check(const storage::Snapshot& snapshot, Time now, Seconds uptime) {
  const bool has_jumped = boot_time_ && std::chrono::abs(now - uptime - *boot_time_) > tolerance;
  if (has_jumped) {
    last_jump_ = fmt::format("The clock jumped from {} to {}. Check that it is right now.",
                             format_rfc3339(*boot_time_ + uptime), format_rfc3339(now));
  }
  if (has_jumped || !boot_time_) steady_since_ = uptime;
  boot_time_ = now - uptime;
  if (uptime - steady_since_ >= probation) return {};
  const Time recorded = recorded_time(snapshot).value_or(now);
  if (recorded - now <= tolerance) return last_jump_;
  return fmt::format("The clock says {}, but Dewline has already run at {}. Set it, or readings may get wrong times.",
                     format_rfc3339(now), format_rfc3339(recorded));
}

void ClockMonitor::record(storage::Transaction& tx, Time now, Seconds uptime) const {
  const Seconds step = now - recorded_time(tx).value_or(now);
  const bool follows_on = step >= -tolerance && step < probation;
  const bool has_proved_steady =
      boot_time_ && std::chrono::abs(now - uptime - *boot_time_) <= tolerance && uptime - steady_since_ >= probation;
  if (follows_on || has_proved_steady) storage::settings::set(tx, setting_name, format_rfc3339(now));
}

}  // namespace dewline::service
