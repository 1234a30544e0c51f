// The air as it is now, for advice.
#pragma once

#include <optional>

#include "core/psychro/advice.hpp"
#include "service/series/subject.hpp"

namespace dewline::service {

struct PresentAir {
  Time time;  // of the older of its two values
  psychro::Air air;
};

// Empty unless both temperature and RH are from the last two hours and still hold.
std::optional<PresentAir> present_air(const storage::Snapshot& snapshot, const History& history, Time now);

// From the outdoor sensor of the space, or of the space that the sensor is in.
std::optional<PresentAir> present_outdoor_air(const storage::Snapshot& snapshot, const Subject& subject, Time now);

}  // namespace dewline::service
