// A reading as the user sees it: what was measured, and what follows from it.
#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <string_view>

#include "core/json/json_fwd.hpp"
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

// A value of an observation: either a quantity or a derived one. The members mean what those of `QuantityInfo` do.
struct Field {
  std::string_view name;
  std::string_view title;
  int decimals = 0;
  double hysteresis = 0;
  std::string_view device_class;
  std::optional<double> psychro::Derived::*derived = nullptr;
  std::optional<Quantity> quantity;

  std::optional<double> of(const Observation& observation) const {
    return quantity ? observation.measured.get(*quantity) : observation.derived.*derived;
  }
};

constexpr Field measured_field(Quantity quantity) {
  const QuantityInfo& row = info(quantity);
  return {row.name, row.title, row.decimals, row.hysteresis, row.device_class, nullptr, quantity};
}

// In the order of answers and of CSV columns: temperature and humidity with what follows from them, and then every
// other quantity.
inline constexpr auto fields = [] {
  using psychro::Derived;
  constexpr std::size_t derived_count = 5;
  std::array<Field, quantities.size() + derived_count> all{
      measured_field(Quantity::temperature),
      measured_field(Quantity::rh),
      Field{"dew_point_c", "Dew point", 3, 0.5, "temperature", &Derived::dew_point_c},
      Field{"frost_point_c", "Frost point", 3, 0.5, "temperature", &Derived::frost_point_c},
      Field{"absolute_humidity_g_m3", "Absolute humidity", 3, 0.3, "", &Derived::absolute_humidity_g_m3},
      measured_field(Quantity::surface_temperature),
      Field{"surface_rh_pct", "Surface humidity", 2, 2, "humidity", &Derived::surface_rh_pct},
      // Home Assistant would convert a difference wrongly if it had the class of a temperature.
      Field{"dew_point_margin_c", "Dew point margin", 3, 0.5, "", &Derived::dew_point_margin_c},
      measured_field(Quantity::probe_temperature),
  };
  for (const QuantityInfo& row : quantities) {
    std::size_t at = 0;
    while (!all.at(at).name.empty() && all.at(at).name != row.name) ++at;
    all.at(at) = measured_field(row.quantity);
  }
  return all;
}();

// By its metric name. Null if there is none.
const Field* find_field(std::string_view name);

// Some of `fields`.
using Selection = std::bitset<fields.size()>;
inline constexpr Selection all_fields{~0ULL};

// Their keys in any unit system, between commas.
Result<Selection> parse_selection(std::string_view keys);
bool has_derived(Selection selection);

// One for each of `fields`.
using Conversions = std::array<psychro::Conversion, fields.size()>;
const Conversions& conversions_to(psychro::UnitSystem units);

// These leave out what is not known. The second has the time too.
Json json_of_values(const Observation& observation, psychro::UnitSystem units);
Json json_of(const Observation& observation, psychro::UnitSystem units);

// Write into an open object, and leave out what is not known. The second makes a READING.
void write_values(json::Writer& writer, const Observation& observation, psychro::UnitSystem units,
                  Selection wanted = all_fields);
void write_fields(json::Writer& writer, const Observation& observation, psychro::UnitSystem units,
                  Selection wanted = all_fields);

}  // namespace dewline::series
