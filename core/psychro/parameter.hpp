#pragma once

#include <string_view>

#include "core/psychro/unit_system.hpp"
#include "core/sensor/reading.hpp"

namespace dewline::psychro {

// A number that a user gives in the units of their system.
struct Parameter {
  std::string_view name;
  std::string_view metric_key;  // decides the unit
  double min;                   // metric
  double max;

  // The metric value, or an error that gives the name and the range in the user's units.
  Result<double> to_metric(double value, UnitSystem system) const;
};

constexpr Parameter temperature_parameter(std::string_view name) {
  const QuantityInfo& temperature = info(Quantity::temperature);
  return {name, temperature.name, temperature.min, temperature.max};
}

constexpr Parameter rh_parameter(std::string_view name) { return {name, info(Quantity::rh).name, 0, 100}; }

}  // namespace dewline::psychro
