// Everyday questions of damp that follow from the vapor pressure being the same throughout a room.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "core/base/result.hpp"
#include "core/base/units.hpp"

namespace dewline::psychro {

// RH over 100 counts as 100.
struct Air {
  Celsius temperature;
  PercentRh rh;
};

enum class AiringEffect : std::uint8_t { dries, no_clear_effect, wets };
std::string_view name_of(AiringEffect effect);

struct Airing {
  AiringEffect effect;
  PercentRh resulting_rh;  // of the outdoor air at the room's temperature; over 100 means that it would condense
};

// A change of less than 3 %RH is within what two good sensors differ by, and has no clear effect.
Airing advise_airing(Air indoors, Air outdoors);

// The temperature at which this air has the target RH, with no moisture added or taken. With a target of 80 % it is
// the coldest that a surface may be and stay free of mold. Empty if either RH is 0.
std::optional<Celsius> temperature_for_rh(Air air, PercentRh target);

struct Unwrapping {
  Celsius condenses_at;  // the room's dew point, or its frost point where it has one
  Celsius safe_from;     // 3 K above that, but no more than the room's temperature, which the object cannot pass
};

// How warm an object from a cold store must be before it is unwrapped in this room. Empty for dry air.
std::optional<Unwrapping> advise_unwrapping(Air room);

// The inner face of an outside wall, from its temperature factor (fRsi in ISO 13788): 1 is perfectly insulated.
Celsius cold_wall(Celsius indoors, Celsius outdoors, double temperature_factor);

// The factor from one measurement of all three, which needs it to be at least 5 K colder outdoors.
Result<double> temperature_factor(Celsius indoors, Celsius outdoors, Celsius wall);

}  // namespace dewline::psychro
