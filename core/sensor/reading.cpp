#include "core/sensor/reading.hpp"

#include <algorithm>
#include <cmath>

namespace dewline {

bool Measurements::set(Quantity quantity, double value) {
  const QuantityInfo& row = info(quantity);
  const double rounded = std::round(value * row.steps_per_unit);
  const bool possible = rounded >= row.min * row.steps_per_unit && rounded <= row.max * row.steps_per_unit;
  if (possible) steps_[index_of(quantity)] = static_cast<std::int32_t>(rounded);
  return possible;
}

bool Measurements::has_more_than_diagnostics() const {
  return std::ranges::any_of(quantities,
                             [this](const QuantityInfo& row) { return !row.is_diagnostic && has(row.quantity); });
}

bool Measurements::fill_from(const Measurements& other) {
  bool filled = false;
  for (std::size_t at = 0; at < steps_.size(); ++at) {
    if (steps_[at] != absent || other.steps_[at] == absent) continue;
    steps_[at] = other.steps_[at];
    filled = true;
  }
  return filled;
}

}  // namespace dewline
