// The latest readings of many sensors and spaces.
#pragma once

#include <optional>

#include "service/context.hpp"
#include "service/series/history.hpp"

namespace dewline::service {

// In a survey, reads the newest readings of all sensors at once. A room would ask for its sensors' one after another.
void read_ahead(const storage::Snapshot& snapshot);

// As `latest_of`, for a space's series. A cold wall is worked out from many days, so that is cached until a new
// reading.
std::optional<series::Observation> latest_in(Context& context, const storage::Snapshot& snapshot,
                                             storage::SpaceKey space, const History& history, Time now,
                                             TimeRange range = {});

}  // namespace dewline::service
