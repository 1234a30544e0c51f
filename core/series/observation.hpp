// A reading as the user sees it: what was measured, and what follows from it.
#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <string_view>

#include "core/json/writer.hpp"
#include "core/psychro/derived.hpp"
#include "core/psychro/unit_system.hpp"
#include "core/sensor/reading.hpp"

namespace dewline::series {

struct Observation {
  Time time;
  Measurements measured;
  psychro::Derived derived;
};

// Takes readings in ascending time. A temperature that arrives without its RH is paired with the RH that still holds,
// and the other way round.
class Observer {
 public:
  Observation observe(const HeldReading& reading);
  void hold(const HeldReading& reading);  // the same, when its observation is not wanted

  // Every value that holds at the time of the last reading.
  Observation current() const;

 private:
  Measurements held_;
  std::array<Time, quantities.size()> holds_until_{};
  Time now_;
};

// A value of an observation: either a quantity or a derived one.
struct Field {
  std::string_view name;  // in metric units
  int decimals;
  std::optional<Quantity> quantity;
  std::optional<double> psychro::Derived::*derived = nullptr;

  std::optional<double> of(const Observation& observation) const {
    return quantity ? observation.measured.get(*quantity) : observation.derived.*derived;
  }
};

constexpr Field measured_field(Quantity quantity, int decimals) { return {info(quantity).name, decimals, quantity}; }

inline constexpr std::array fields{
    measured_field(Quantity::temperature, 2),
    measured_field(Quantity::rh, 2),
    Field{"dew_point_c", 3, {}, &psychro::Derived::dew_point_c},
    Field{"frost_point_c", 3, {}, &psychro::Derived::frost_point_c},
    Field{"absolute_humidity_g_m3", 3, {}, &psychro::Derived::absolute_humidity_g_m3},
    measured_field(Quantity::surface_temperature, 2),
    Field{"surface_rh_pct", 2, {}, &psychro::Derived::surface_rh_pct},
    Field{"dew_point_margin_c", 3, {}, &psychro::Derived::dew_point_margin_c},
    measured_field(Quantity::probe_temperature, 2),
    measured_field(Quantity::lux, 2),
    measured_field(Quantity::uv, 2),
    measured_field(Quantity::co2, 0),
    measured_field(Quantity::leak, 0),
    measured_field(Quantity::wind, 2),
    measured_field(Quantity::battery_voltage, 3),
    measured_field(Quantity::battery_level, 2),
};

// Some of `fields`.
using Selection = std::bitset<fields.size()>;
inline constexpr Selection all_fields{~0ULL};

// Their keys in any unit system, between commas.
Result<Selection> parse_selection(std::string_view keys);
bool has_derived(Selection selection);

// One for each of `fields`.
using Conversions = std::array<psychro::Conversion, fields.size()>;
const Conversions& conversions_to(psychro::UnitSystem units);

// Write into an open object, and leave out what is not known. The second makes a READING.
void write_values(json::Writer& writer, const Observation& observation, psychro::UnitSystem units,
                  Selection wanted = all_fields);
void write_fields(json::Writer& writer, const Observation& observation, psychro::UnitSystem units,
                  Selection wanted = all_fields);

}  // namespace dewline::series
