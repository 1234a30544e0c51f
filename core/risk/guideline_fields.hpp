// The numbers of a guideline, listed once for reading, writing and validating it.
#pragma once

#include <string_view>

#include "core/risk/guideline.hpp"
#include "core/sensor/reading.hpp"

namespace dewline::risk {

// Its key and its range, in metric units.
struct GuidelineField {
  std::string_view key;
  double min = 0;
  double max = 100;

  static constexpr GuidelineField temperature(std::string_view name) {
    return {name, info(Quantity::temperature).min, info(Quantity::temperature).max};
  }
};

inline constexpr auto annual_mean_field = GuidelineField::temperature("max_annual_mean_temperature_c");

// Calls `visit(field, optional number)`.
void for_each_limit(auto& band, const auto& visit) {
  visit(GuidelineField::temperature("min_temperature_c"), band.temperature_c.min);
  visit(GuidelineField::temperature("max_temperature_c"), band.temperature_c.max);
  visit(GuidelineField{"min_rh_pct"}, band.rh_pct.min);
  visit(GuidelineField{"max_rh_pct"}, band.rh_pct.max);
  visit(GuidelineField{"max_temperature_swing_c"}, band.max_temperature_swing_c);
  visit(GuidelineField{"max_rh_swing_pct"}, band.max_rh_swing_pct);
}

// Calls `visit(field, number)`. Only a set-point guideline has these.
void for_each_drift(auto& guideline, const auto& visit) {
  if (guideline.method != Method::set_point) return;
  visit(GuidelineField{"seasonal_temperature_rise_c"}, guideline.temperature_drift_c.rise);
  visit(GuidelineField{"seasonal_temperature_fall_c"}, guideline.temperature_drift_c.fall);
  visit(GuidelineField{"short_term_temperature_change_c"}, guideline.temperature_drift_c.short_term);
  visit(GuidelineField{"seasonal_rh_rise_pct"}, guideline.rh_drift_pct.rise);
  visit(GuidelineField{"seasonal_rh_fall_pct"}, guideline.rh_drift_pct.fall);
  visit(GuidelineField{"short_term_rh_change_pct"}, guideline.rh_drift_pct.short_term);
}

}  // namespace dewline::risk
