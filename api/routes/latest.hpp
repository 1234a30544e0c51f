// The `latest` member of a sensor or a space.
#pragma once

#include <optional>

#include "core/json/json.hpp"
#include "core/series/observation.hpp"

namespace dewline::api {

inline Json json_of_latest(const std::optional<series::Observation>& latest, psychro::UnitSystem units) {
  return latest ? series::json_of(*latest, units) : Json();
}

}  // namespace dewline::api
