#pragma once

#include <optional>
#include <string>

#include "service/site/sensors.hpp"
#include "service/site/spaces.hpp"
#include "storage/site/annotations.hpp"

namespace dewline::service::alerts {

// The sensor and the space that a request names, either of which it may leave out.
struct SubjectFilter {
  std::optional<storage::Sensor> sensor;
  std::optional<storage::Space> space;

  static Result<SubjectFilter> find(const storage::Snapshot& snapshot, const std::optional<std::string>& sensor_id,
                                    const std::optional<std::string>& space_id) {
    SubjectFilter filter;
    Result<> found;
    if (sensor_id) found = find_sensor(snapshot, *sensor_id).map([&](const auto& it) { filter.sensor = it; });
    if (space_id && found) found = find_space(snapshot, *space_id).map([&](const auto& it) { filter.space = it; });
    return found.map([&] { return filter; });
  }

  storage::SubjectKey keys() const {
    return {sensor ? std::optional{sensor->key} : std::nullopt, space ? std::optional{space->key} : std::nullopt};
  }
};

}  // namespace dewline::service::alerts
