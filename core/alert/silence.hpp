// Tells a failed network from a failed sensor.
#pragma once

#include <cstddef>
#include <span>

#include "core/base/time.hpp"

namespace dewline::alert {

struct LastContact {
  Time last_seen;
  Seconds interval;
  Time silent_from;
};

// How many of a site's sensors, this one among them, stopped when it did. It is 0 unless they are at least two, and
// four in five of those that can tell: one that was silent before cannot, and nor can one that is not yet overdue.
inline std::size_t fell_silent_with(const LastContact& silent, std::span<const LastContact> site, Time now) {
  const Time surely_stopped = silent.last_seen + 2 * silent.interval;
  std::size_t stopped = 0;
  std::size_t heard = 0;
  for (const LastContact& other : site) {
    if (other.last_seen > surely_stopped) {
      ++heard;
    } else if (other.silent_from > silent.last_seen && now > other.last_seen + other.interval * 3 / 2) {
      ++stopped;
    }
  }
  return stopped >= 2 && stopped >= 4 * heard ? stopped : 0;
}

}  // namespace dewline::alert
