// Tells whether one of a sensor's values has stopped, by that value's own interval.
#pragma once

#include <algorithm>
#include <string_view>

#include "core/base/time.hpp"

namespace dewline::alert {

// The quantity of a finding, if temperature and RH have stopped together.
inline constexpr std::string_view air_values = "air";

// After so long with no value, a probe or a cold surface counts as taken away on purpose.
inline constexpr Seconds probe_given_up_after = std::chrono::days{7};

constexpr bool is_probe(std::string_view quantity) {
  return quantity == "surface_temperature_c" || quantity == "probe_temperature_c";
}

struct Presence {
  static constexpr int reports_to_learn_from = 4;

  Time seen_at = earliest_time;
  int times_seen = 0;
  Seconds missing{};    // counts only time in which other values came
  Seconds usual_gap{};  // a long one fades, so a value that comes and goes does not alert each time

  void see(Time time) {
    usual_gap = times_seen == 0 ? Seconds{} : std::max(missing, usual_gap / 2);
    times_seen = std::min(times_seen + 1, reports_to_learn_from);
    seen_at = time;
    missing = {};
  }

  // As for a whole sensor, four reports in a row must be missed.
  bool has_stopped(Seconds at_least) const {
    return times_seen == reports_to_learn_from && missing > Seconds{} &&
           missing >= std::max(at_least, usual_gap * 9 / 2);
  }
};

}  // namespace dewline::alert
