// What a sensor measures. These values are the record; everything else is derived from them.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>

#include "core/base/time.hpp"

namespace dewline {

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

struct QuantityInfo {
  Quantity quantity;
  std::string_view name;  // the key in the API, which carries the metric unit
  double min;             // values outside min to max are sensor faults, not climate
  double max;
  double steps_per_unit;  // the resolution that is kept
};

inline constexpr std::array quantities{
    QuantityInfo{Quantity::temperature, "temperature_c", -90, 125, 100},
    QuantityInfo{Quantity::rh, "rh_pct", 0, 110, 100},  // a wet sensor reads a little over 100
    QuantityInfo{Quantity::surface_temperature, "surface_temperature_c", -90, 125, 100},
    QuantityInfo{Quantity::lux, "lux", 0, 200'000, 100},
    QuantityInfo{Quantity::uv, "uv_uw_lm", 0, 10'000, 100},
    QuantityInfo{Quantity::co2, "co2_ppm", 0, 50'000, 1},
    QuantityInfo{Quantity::leak, "leak", 0, 1, 1},
    QuantityInfo{Quantity::wind, "wind_km_h", 0, 500, 100},
    QuantityInfo{Quantity::battery_voltage, "battery_v", 0, 30, 1000},
    QuantityInfo{Quantity::battery_level, "battery_pct", 0, 100, 100},
    QuantityInfo{Quantity::probe_temperature, "probe_temperature_c", -90, 125, 100},
};

constexpr std::size_t index_of(Quantity quantity) { return static_cast<std::size_t>(quantity); }
constexpr const QuantityInfo& info(Quantity quantity) { return quantities[index_of(quantity)]; }
std::optional<Quantity> find_quantity(std::string_view name);

// One value or none for each quantity, in metric units. It cannot hold an impossible value.
class Measurements {
 public:
  constexpr Measurements() { steps_.fill(absent); }

  // Rounds to the quantity's resolution. An impossible value or NaN changes nothing and gives false.
  bool set(Quantity quantity, double value);
  void clear(Quantity quantity) { steps_[index_of(quantity)] = absent; }

  bool has(Quantity quantity) const { return steps_[index_of(quantity)] != absent; }
  bool empty() const { return *this == Measurements{}; }
  std::optional<double> get(Quantity quantity) const {
    if (!has(quantity)) return std::nullopt;
    return steps_[index_of(quantity)] / info(quantity).steps_per_unit;
  }

  bool has_all_of(const Measurements& other) const {
    int missing = 0;
    for (std::size_t at = 0; at < steps_.size(); ++at)
      missing += static_cast<int>(steps_[at] == absent) & static_cast<int>(other.steps_[at] != absent);
    return missing == 0;
  }

  // Takes from `other` the quantities that are missing here, and says whether there were any.
  bool fill_from(const Measurements& other);

  // The exact stored form: whole steps of the quantity's resolution.
  std::optional<std::int32_t> steps(Quantity quantity) const {
    if (!has(quantity)) return std::nullopt;
    return steps_[index_of(quantity)];
  }
  void restore_steps(Quantity quantity, std::int32_t steps) { steps_[index_of(quantity)] = steps; }

  bool operator==(const Measurements&) const = default;

 private:
  static constexpr std::int32_t absent = std::numeric_limits<std::int32_t>::min();
  std::array<std::int32_t, quantities.size()> steps_{};
};

struct Reading {
  Time time;
  Measurements values;
  bool operator==(const Reading&) const = default;
};

// A reading as a series gives it. Each value holds until the next of its quantity, but not past `holds_until`.
struct HeldReading : Reading {
  Time holds_until;
};

}  // namespace dewline
