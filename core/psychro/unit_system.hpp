// Metric, imperial and SI units. Dewline computes in metric units, and a key's ending names its unit.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/result.hpp"
#include "core/json/rounded.hpp"

namespace dewline::psychro {

enum class UnitSystem : std::uint8_t { metric, imperial, si };

Result<UnitSystem> parse_unit_system(std::string_view text);
std::string_view name_of(UnitSystem system);

// One key in one system. Resolve it once with conversion_for(), then apply it to each value.
struct Conversion {
  std::string key;          // temperature_f
  std::string_view symbol;  // °F; empty for a key without a known unit
  double scale = 1;
  double offset = 0;
  int extra_decimals = 0;  // how many more decimals than the metric value's keep its resolution

  double from_metric(double metric) const { return metric * scale + offset; }
  std::optional<double> from_metric(std::optional<double> metric) const {
    return metric ? std::optional{from_metric(*metric)} : std::nullopt;
  }
  // Rounded to 1e-9, so that 50 °F is exactly 10 °C when it meets a limit.
  double to_metric(double value) const;
  json::Rounded rounded(std::optional<double> metric, int metric_decimals) const {
    return {from_metric(metric), metric_decimals + extra_decimals};
  }
};

// A key in `_c` is a difference, and so takes no offset, if the word before that is margin, accuracy, uncertainty,
// error, swing, change, offset, rise or fall. A key whose unit is the same in every system stays as it is.
Conversion conversion_for(std::string_view metric_key, UnitSystem system);

}  // namespace dewline::psychro
