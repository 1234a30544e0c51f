#include "core/psychro/unit_system.hpp"

#include <algorithm>
#include <array>

#include "core/base/text.hpp"
#include "core/sensor/quantity.hpp"

namespace dewline::psychro {
namespace {

struct NamedSystem {
  std::string_view name;
  UnitSystem system;
};
constexpr std::array systems{NamedSystem{"metric", UnitSystem::metric}, NamedSystem{"imperial", UnitSystem::imperial},
                             NamedSystem{"si", UnitSystem::si}};

constexpr DisplayUnits temperature_difference{{{"_c", "°C"}, {"_f", "°F", 1.8, 0, 1}, {"_k", "K"}}};
constexpr std::array<std::string_view, 9> difference_endings{
    "margin_c", "accuracy_c", "uncertainty_c", "error_c", "swing_c", "change_c", "offset_c", "rise_c", "fall_c"};

constexpr double grams_per_grain = 0.06479891;
constexpr double cubic_metres_per_cubic_foot = 0.028316846592;

// Those of no measured quantity.
constexpr std::array derived_units{
    DisplayUnits{{{"_g_m3", "g/m³"},
                  {"_gr_ft3", "gr/ft³", cubic_metres_per_cubic_foot / grams_per_grain, 0, 1},
                  {"_kg_m3", "kg/m³", 1e-3, 0, 3}}},
    DisplayUnits{{{"_pa", "Pa"}, {"_inhg", "inHg", 1 / 3386.389, 0, 4}, {"_pa", "Pa"}}},
    // Imperial charts count the enthalpy of dry air from 0 °F, not from 0 °C.
    DisplayUnits{{{"_kj_kg", "kJ/kg"}, {"_btu_lb", "Btu/lb", 1 / 2.326, 0.240 * 32, 1}, {"_j_kg", "J/kg", 1000}}},
    DisplayUnits{{{"_g_kg", "g/kg"}, {"_gr_lb", "gr/lb", 7}, {"_kg_kg", "kg/kg", 1e-3, 0, 3}}},
};

const DisplayUnits* units_of(std::string_view metric_key) {
  const auto ends_key = [metric_key](std::string_view ending) {
    return !ending.empty() && metric_key.ends_with(ending);
  };
  if (std::ranges::any_of(difference_endings, ends_key)) return &temperature_difference;
  for (const QuantityInfo& quantity : quantities)
    if (ends_key(quantity.units.front().ending)) return &quantity.units;
  for (const DisplayUnits& units : derived_units)
    if (ends_key(units.front().ending)) return &units;
  return nullptr;
}

}  // namespace

Result<UnitSystem> parse_unit_system(std::string_view text) {
  const std::string name = to_lower(text);
  for (const NamedSystem& row : systems)
    if (row.name == name) return row.system;
  return invalid("units must be {}, not {}.", list_names(systems), quote(text));
}

std::string_view name_of(UnitSystem system) { return systems.at(static_cast<std::size_t>(system)).name; }

double Conversion::to_metric(double value) const {
  return scale == 1 && offset == 0 ? value : round_to((value - offset) / scale, 9);
}

Conversion conversion_for(std::string_view metric_key, UnitSystem system) {
  const DisplayUnits* units = units_of(metric_key);
  if (!units) return {.key = std::string{metric_key}};
  const DisplayUnit& unit = units->at(static_cast<std::size_t>(system));
  metric_key.remove_suffix(units->front().ending.size());
  return {std::string{metric_key}.append(unit.ending), unit.symbol, unit.scale, unit.offset, unit.extra_decimals};
}

}  // namespace dewline::psychro
