#pragma once

#include <optional>

#include "core/base/time_zone.hpp"

namespace dewline::logger {

// Turns the successive local times of one logger into instants. When summer time ends an hour repeats; its second pass
// is recognised by the local time going back or standing still.
class WallClock {
 public:
  // Empty if the clock ran on through the hour that the zone skips, and so does not follow this zone.
  std::optional<Time> next(LocalTime local, const TimeZone& zone, bool newest_first);

  // The last reading that fell in a skipped hour.
  LocalTime skipped_reading() const { return skipped_reading_; }

 private:
  struct ClockReading {
    LocalTime local;
    Time time;
    bool was_skipped;
    bool was_repeated;
  };

  bool is_second_pass(LocalTime local, Time second, int direction);

  std::optional<ClockReading> previous_;
  Seconds step_{};
  bool has_gone_back_ = false;
  LocalTime skipped_reading_;
};

}  // namespace dewline::logger
