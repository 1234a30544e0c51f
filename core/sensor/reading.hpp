// What a sensor measures. These values are the record; everything else is derived from them.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>

#include "core/base/time.hpp"
#include "core/sensor/quantity.hpp"

namespace dewline {

// One value or none for each quantity, in metric units. It cannot hold an impossible value.
class Measurements {
 public:
  constexpr Measurements() { steps_.fill(absent); }

  // Rounds to the quantity's resolution. An impossible value or NaN changes nothing and gives false.
  bool set(Quantity quantity, double value);
  void clear(Quantity quantity) { steps_[index_of(quantity)] = absent; }

  bool has(Quantity quantity) const { return steps_[index_of(quantity)] != absent; }
  bool empty() const { return *this == Measurements{}; }
  bool has_more_than_diagnostics() const;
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
