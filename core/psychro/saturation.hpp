// The saturation pressure of water vapor, and its inverses: the dew point and the frost point, by Newton's method.
#pragma once

#include <optional>

#include "core/base/units.hpp"

namespace dewline::psychro {

// IAPWS-IF97 from 0 °C to the critical point. Below 0 °C, Hardy (1998) for supercooled water, stated down to -100 °C.
Pascal saturation_over_water(Celsius t);

// Hardy (1998), stated for -100 to 0.01 °C.
Pascal saturation_over_ice(Celsius t);

// RH is over water at every temperature, as the WMO defines it and as sensors report it.
Pascal vapor_pressure(Celsius air, PercentRh rh);

// The RH of air with this vapor pressure at another temperature. Over 100 means that water condenses.
PercentRh relative_humidity(Pascal vapor, Celsius t);

// Over liquid water, also below 0 °C. Empty for dry air and above the critical pressure.
std::optional<Celsius> dew_point(Pascal vapor);

// Over ice. Empty for dry air and above the triple point's pressure.
std::optional<Celsius> frost_point(Pascal vapor);

}  // namespace dewline::psychro
