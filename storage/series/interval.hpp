#pragma once

#include <span>
#include <vector>

#include "core/sensor/reading.hpp"
#include "core/sensor/reporting_interval.hpp"

namespace dewline::storage {

// A source's interval is that of so many of its newest readings.
inline constexpr std::size_t interval_sample_limit = 64;

// Of ascending readings. Status frames and events fall between the regular ones, so those with a temperature count.
inline std::optional<Seconds> interval_of(std::span<const Reading> readings) {
  std::vector<Time> all_times;
  std::vector<Time> temperature_times;
  for (const Reading& reading : readings) {
    all_times.push_back(reading.time);
    if (reading.values.has(Quantity::temperature)) temperature_times.push_back(reading.time);
  }
  return usual_interval(temperature_times.empty() ? all_times : temperature_times);
}

}  // namespace dewline::storage
