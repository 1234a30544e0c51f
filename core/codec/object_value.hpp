// One value of a decoded object, in whichever way and unit a payload formatter wrote it.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "core/json/value.hpp"
#include "core/sensor/reading.hpp"

namespace dewline::codec {

struct Unit {
  Quantity quantity;
  std::string_view name;
  std::string_view other_spellings;  // separated by spaces
  double factor = 1;
  double offset = 0;

  double to_metric(double value) const { return value * factor + offset; }
};

// UV as an irradiance. It becomes µW/lm only when divided by the illuminance.
inline constexpr std::string_view uv_irradiance_unit = "mW/m2";

// The first is the quantity's own.
std::span<const Unit> units_of(Quantity quantity);

// In any case and any of its spellings. No name is the quantity's own unit, and an unknown one gives null.
const Unit* find_unit(Quantity quantity, std::string_view name);

struct ObjectValue {
  double number;
  std::string_view unit;  // empty unless the object states one
};

// Reads 21.5, "21.5", "21.5 °C" and {"value": 21.5, "unit": "°C"}. A leak may also be a boolean or a word, and is 0
// or 1.
std::optional<ObjectValue> read_object_value(json::Value value, Quantity quantity);

}  // namespace dewline::codec
