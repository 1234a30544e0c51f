// How often a sensor reports, and so how long one of its values may stand for the climate.
#pragma once

#include <optional>
#include <span>

#include "core/base/time.hpp"

namespace dewline {

// The median step between ascending times. Empty for fewer than three steps, which show no usual interval.
std::optional<Seconds> usual_interval(std::span<const Time> times);

// Two hours, or twice the interval of a slower sensor, but at most two days: stray readings are not a record.
Seconds gap_limit(std::optional<Seconds> interval);

}  // namespace dewline
