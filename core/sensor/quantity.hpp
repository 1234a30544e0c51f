// The quantities that a sensor can measure, each described once. Storage, answers, exports, imports, calibrations,
// alerts and Home Assistant all follow from the table below.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "core/base/units.hpp"

namespace dewline {

// The numbers are stored in sealed blocks, so a new quantity goes at the end.
enum class Quantity : std::uint8_t {
  temperature,
  rh,
  surface_temperature,  // an external probe or infrared target
  lux,
  uv,
  co2,
  leak,  // 1 is wet, 0 is dry
  wind,
  battery_voltage,
  battery_level,
  probe_temperature,  // an external probe that the user says is not on a cold spot; never set by a codec
};

// A value in this unit is the metric value times `scale`, plus `offset`.
struct DisplayUnit {
  std::string_view ending;  // of a key: `_f` in `temperature_f`
  std::string_view symbol;
  double scale = 1;
  double offset = 0;
  int extra_decimals = 0;  // how many more decimals than the metric value's keep its resolution
};

// Metric, imperial and SI, in that order.
using DisplayUnits = std::array<DisplayUnit, 3>;

constexpr DisplayUnits in_every_system(std::string_view ending, std::string_view symbol) {
  return {{{ending, symbol}, {ending, symbol}, {ending, symbol}}};
}

inline constexpr DisplayUnits temperature_units{{{"_c", "°C"}, {"_f", "°F", 1.8, 32, 1}, {"_k", "K", 1, ice_point_k}}};
inline constexpr DisplayUnits speed_units{
    {{"_km_h", "km/h"}, {"_mph", "mph", 1 / 1.609344, 0, 1}, {"_m_s", "m/s", 1 / 3.6, 0, 1}}};

struct QuantityInfo {
  Quantity quantity;
  std::string_view name;   // the key in the API, which ends in the metric unit
  std::string_view title;  // as a heading
  std::string_view noun;   // within a sentence
  DisplayUnits units{};
  double min = 0;  // values outside min to max are sensor faults, not climate
  double max = 0;
  int decimals = 0;               // the resolution that is kept, from 0 to 3
  double hysteresis = 0;          // an alert's default: a little more than a good sensor's noise
  double max_correction = 0;      // a larger calibration is a typing error or a broken sensor; 0 allows none
  std::string_view column;        // in the table `reading`, where it holds whole steps of the resolution
  std::string_view device_class;  // Home Assistant's, if it has one
  bool is_flag = false;           // true or false in JSON
  bool is_diagnostic = false;     // tells of the sensor itself, not of the space that it is in

  double steps_per_unit = std::array{1, 10, 100, 1000}[decimals];
};

// In the order of `Quantity`.
// clang-format off
inline constexpr std::array quantities{
    QuantityInfo{.quantity = Quantity::temperature, .name = "temperature_c",
                 .title = "Temperature", .noun = "temperature", .units = temperature_units,
                 .min = -90, .max = 125, .decimals = 2, .hysteresis = 0.5, .max_correction = 10,
                 .column = "temperature_centi_c", .device_class = "temperature"},
    // A wet sensor reads a little over 100.
    QuantityInfo{.quantity = Quantity::rh, .name = "rh_pct",
                 .title = "Humidity", .noun = "RH", .units = in_every_system("_pct", "%"),
                 .max = 110, .decimals = 2, .hysteresis = 2, .max_correction = 25,
                 .column = "rh_centi_pct", .device_class = "humidity"},
    QuantityInfo{.quantity = Quantity::surface_temperature, .name = "surface_temperature_c",
                 .title = "Surface temperature", .noun = "surface temperature", .units = temperature_units,
                 .min = -90, .max = 125, .decimals = 2, .hysteresis = 0.5, .max_correction = 10,
                 .column = "surface_temperature_centi_c", .device_class = "temperature"},
    QuantityInfo{.quantity = Quantity::lux, .name = "lux",
                 .title = "Light", .noun = "light", .units = in_every_system("lux", "lx"),
                 .max = 200'000, .decimals = 2, .hysteresis = 5, .max_correction = 50'000,
                 .column = "centi_lux", .device_class = "illuminance"},
    QuantityInfo{.quantity = Quantity::uv, .name = "uv_uw_lm",
                 .title = "UV", .noun = "UV", .units = in_every_system("_uw_lm", "µW/lm"),
                 .max = 10'000, .decimals = 2, .hysteresis = 5, .max_correction = 1000,
                 .column = "uv_centi_uw_lm"},
    QuantityInfo{.quantity = Quantity::co2, .name = "co2_ppm",
                 .title = "CO₂", .noun = "CO₂", .units = in_every_system("_ppm", "ppm"),
                 .max = 50'000, .hysteresis = 50, .max_correction = 2000,
                 .column = "co2_ppm", .device_class = "carbon_dioxide"},
    QuantityInfo{.quantity = Quantity::leak, .name = "leak",
                 .title = "Leak signal", .noun = "leaks",
                 .max = 1,
                 .column = "leak", .device_class = "moisture", .is_flag = true},
    QuantityInfo{.quantity = Quantity::wind, .name = "wind_km_h",
                 .title = "Wind", .noun = "wind", .units = speed_units,
                 .max = 500, .decimals = 2, .hysteresis = 3, .max_correction = 50,
                 .column = "wind_centi_km_h", .device_class = "wind_speed"},
    QuantityInfo{.quantity = Quantity::battery_voltage, .name = "battery_v",
                 .title = "Battery voltage", .noun = "battery", .units = in_every_system("_v", "V"),
                 .max = 30, .decimals = 3, .hysteresis = 0.05,
                 .column = "battery_mv", .device_class = "voltage", .is_diagnostic = true},
    QuantityInfo{.quantity = Quantity::battery_level, .name = "battery_pct",
                 .title = "Battery level", .noun = "battery", .units = in_every_system("_pct", "%"),
                 .max = 100, .decimals = 2, .hysteresis = 2,
                 .column = "battery_centi_pct", .device_class = "battery", .is_diagnostic = true},
    QuantityInfo{.quantity = Quantity::probe_temperature, .name = "probe_temperature_c",
                 .title = "Probe temperature", .noun = "probe temperature", .units = temperature_units,
                 .min = -90, .max = 125, .decimals = 2, .hysteresis = 0.5, .max_correction = 10,
                 .column = "probe_temperature_centi_c", .device_class = "temperature"},
};
// clang-format on

constexpr std::size_t index_of(Quantity quantity) { return static_cast<std::size_t>(quantity); }
constexpr const QuantityInfo& info(Quantity quantity) { return quantities[index_of(quantity)]; }

constexpr std::optional<Quantity> find_quantity(std::string_view name) {
  for (const QuantityInfo& row : quantities) {
    if (row.name == name) return row.quantity;
  }
  return std::nullopt;
}

}  // namespace dewline
