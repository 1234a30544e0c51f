#include "core/logger/wall_clock.hpp"

namespace dewline::logger {

using namespace std::chrono_literals;

std::optional<Time> WallClock::next(LocalTime local, const TimeZone& zone, bool newest_first) {
  const int direction = newest_first ? -1 : 1;
  const auto [earlier, later, skipped] = zone.to_utc(local);
  Time time = newest_first ? later : earlier;
  if (const Time second = newest_first ? earlier : later; second != time && is_second_pass(local, second, direction)) {
    time = second;
  }
  if (skipped) skipped_reading_ = local;
  if (previous_) {
    step_ = time - previous_->time;
    const bool clock_advances = (local - previous_->local) * direction > 0s;
    if ((skipped || previous_->was_skipped) && clock_advances && step_ * direction <= 0s) return std::nullopt;
  }
  previous_ = ClockReading{local, time, skipped, earlier != later};
  return time;
}

bool WallClock::is_second_pass(LocalTime local, Time second, int direction) {
  if (!previous_) return false;
  const Seconds advance = (local - previous_->local) * direction;
  if (!previous_->was_repeated || std::chrono::abs(advance) > 2h) {
    has_gone_back_ = previous_->time + step_ == second;  // a slow logger may miss the first pass
    return has_gone_back_;
  }
  has_gone_back_ |= advance < 0s;
  return has_gone_back_ || advance == 0s;
}

}  // namespace dewline::logger
