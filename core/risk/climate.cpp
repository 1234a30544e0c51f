#include "core/risk/climate.hpp"

#include <algorithm>

#include "core/psychro/saturation.hpp"

namespace dewline::risk {
namespace {

// Stays where the saturation formulas hold.
double shifted(double temperature_c, double change_k) {
  return std::clamp(temperature_c + change_k, info(Quantity::temperature).min, info(Quantity::temperature).max);
}

}  // namespace

Air moved_to(Air air, Celsius temperature) {
  if (temperature == air.temperature) return air;
  const PercentRh rh = psychro::relative_humidity(psychro::vapor_pressure(air.temperature, air.rh), temperature);
  return {temperature, PercentRh{std::min(rh.value, 100.0)}};
}

Climate WhatIf::apply(Climate climate) const {
  if (temperature_change_k != 0) {
    const auto air = climate.air();
    auto& surface_c = climate.surface_temperature_c;
    if (climate.temperature_c) climate.temperature_c = shifted(*climate.temperature_c, temperature_change_k);
    if (surface_c) surface_c = shifted(*surface_c, temperature_factor * temperature_change_k);
    // With no temperature, the new RH cannot be known.
    climate.rh_pct = air ? std::optional{moved_to(*air, Celsius{*climate.temperature_c}).rh.value} : std::nullopt;
  }
  if (climate.rh_pct) climate.rh_pct = rh_pct.clamp(*climate.rh_pct);
  return climate;
}

}  // namespace dewline::risk
