#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "core/json/rounded.hpp"
#include "core/psychro/unit_system.hpp"

namespace dewline::psychro {

// The key and the value in the system's unit. The pair can stand among the members of a Json object's initialiser.
inline std::pair<std::string, json::Rounded> json_member(std::string_view metric_key, json::Rounded metric,
                                                         UnitSystem system) {
  const Conversion unit = conversion_for(metric_key, system);
  return {unit.key, unit.rounded(metric.value, metric.decimals)};
}

}  // namespace dewline::psychro
