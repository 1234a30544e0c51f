// The latest readings of many sensors and spaces.
#pragma once

#include <cstdint>
#include <optional>

#include "service/context.hpp"
#include "service/series/history.hpp"

namespace dewline::service {

// A batch holds all its answers, so the background, which is in no hurry, takes smaller ones.
inline constexpr std::size_t background_batch_size = 500;

// In a survey, reads the newest readings of all sensors at once. A room would ask for its sensors' one after another.
void read_ahead(const storage::Snapshot& snapshot, std::size_t at_a_time = SIZE_MAX);

// As `latest_of`, for a space's series. A cold wall is worked out from many days, so that is cached until a new
// reading.
std::optional<series::Observation> latest_in(Context& context, const storage::Snapshot& snapshot,
                                             storage::SpaceKey space, const History& history, Time now,
                                             TimeRange range = {});

}  // namespace dewline::service
