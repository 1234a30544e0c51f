#include "core/psychro/advice.hpp"

#include <algorithm>
#include <array>

#include "core/psychro/derived.hpp"
#include "core/psychro/saturation.hpp"

namespace dewline::psychro {
namespace {

Pascal vapor_of(Air air) { return vapor_pressure(air.temperature, std::min(air.rh, PercentRh{100})); }

}  // namespace

std::string_view name_of(AiringEffect effect) {
  constexpr std::array<std::string_view, 3> names{"dries", "no_clear_effect", "wets"};
  return names.at(static_cast<std::size_t>(effect));
}

Airing advise_airing(Air indoors, Air outdoors) {
  constexpr double clear_change_pct = 3;
  const PercentRh resulting = relative_humidity(vapor_of(outdoors), indoors.temperature);
  const double change_pct = resulting.value - std::min(indoors.rh.value, 100.0);
  if (change_pct <= -clear_change_pct) return {AiringEffect::dries, resulting};
  return {change_pct >= clear_change_pct ? AiringEffect::wets : AiringEffect::no_clear_effect, resulting};
}

std::optional<Celsius> temperature_for_rh(Air air, PercentRh target) {
  if (target.value <= 0) return std::nullopt;
  return dew_point(Pascal{vapor_of(air).value * 100 / target.value});
}

std::optional<Unwrapping> advise_unwrapping(Air room) {
  const auto margin_k = derive(room.temperature, room.rh, std::nullopt).dew_point_margin_c;
  if (!margin_k) return std::nullopt;
  const double condenses_c = room.temperature.value - *margin_k;
  return Unwrapping{Celsius{condenses_c}, std::min(Celsius{condenses_c + safe_margin_k}, room.temperature)};
}

Celsius cold_wall(Celsius indoors, Celsius outdoors, double temperature_factor) {
  return Celsius{outdoors.value + temperature_factor * (indoors.value - outdoors.value)};
}

Result<double> temperature_factor(Celsius indoors, Celsius outdoors, Celsius wall) {
  constexpr double least_difference_k = 5;
  const double difference_k = indoors.value - outdoors.value;
  if (difference_k < least_difference_k)
    return invalid("It must be at least 5 °C (9 °F) colder outdoors than indoors. Measure again on a colder day.");
  if (wall < outdoors || wall > indoors)
    return invalid(
        "The wall must be between the outdoor and the indoor temperature. Measure away from sun and heaters.");
  return (wall.value - outdoors.value) / difference_k;
}

}  // namespace dewline::psychro
