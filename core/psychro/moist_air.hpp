// Properties of moist air at standard pressure, and how it feels to people.
#pragma once

#include <optional>

#include "core/base/units.hpp"

namespace dewline::psychro {

double absolute_humidity_g_m3(Celsius air, Pascal vapor);

// ASHRAE Handbook, Fundamentals, chapter 1. Each is empty where the vapor alone reaches the standard pressure.
std::optional<double> mixing_ratio_g_kg(Pascal vapor);
std::optional<double> specific_humidity_g_kg(Pascal vapor);
std::optional<double> enthalpy_kj_kg(Celsius air, Pascal vapor);
std::optional<Celsius> wet_bulb(Celsius air, Pascal vapor);  // the ice bulb below 0 °C

// The North American index of 2001. Empty above 10 °C, and for winds of 4.8 km/h or less.
std::optional<Celsius> wind_chill(Celsius air, KmPerHour wind);

// Rothfusz's (1990) regression. Empty below 27 °C or 40 %RH.
std::optional<Celsius> heat_index(Celsius air, PercentRh rh);

}  // namespace dewline::psychro
