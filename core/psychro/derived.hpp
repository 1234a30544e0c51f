// What follows from one reading.
#pragma once

#include <optional>

#include "core/base/units.hpp"
#include "core/sensor/reading.hpp"

namespace dewline::psychro {

// A smaller dew point margin is within the error of the sensors and the spread of temperatures in a room.
inline constexpr double safe_margin_k = 3;

struct Derived {
  std::optional<double> dew_point_c;
  std::optional<double> frost_point_c;
  std::optional<double> absolute_humidity_g_m3;
  std::optional<double> surface_rh_pct;  // over 100 where water condenses
  // The surface, or else the air, less the frost point where there is one, or else the dew point.
  std::optional<double> dew_point_margin_c;
};

// RH over 100 counts as 100. All is empty without both temperature and RH, and nothing is ever NaN.
Derived derive(const Measurements& values);
Derived derive(Celsius air, PercentRh rh, std::optional<Celsius> surface);

}  // namespace dewline::psychro
