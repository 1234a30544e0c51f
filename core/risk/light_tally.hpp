// The light of a period.
#pragma once

#include <algorithm>

#include "core/risk/coverage.hpp"
#include "core/risk/light.hpp"
#include "core/risk/options.hpp"

namespace dewline::risk {

class LightTally {
 public:
  LightTally(Time end, const Options& options)
      : limits_(info(options.sensitivity().light)),
        yearly_lux_hours_(options.yearly_lux_hours()),
        budget_(end, yearly_lux_hours_) {}

  void warm_up(const Stretch& stretch) {
    if (stretch.climate.lux) budget_.add(stretch.time, *stretch.climate.lux);
  }

  void add(const Stretch& stretch) {
    const Climate& climate = stretch.climate;
    if (climate.uv_uw_lm) {
      const bool too_much = *climate.uv_uw_lm > max_uv_uw_lm && climate.lux != 0.0;  // a ratio, void in the dark
      above_uv_limit_ = above_uv_limit_.value_or(Seconds{}) + (too_much ? stretch.length() : Seconds{});
    }
    if (!climate.lux) return;
    budget_.add(stretch.time, *climate.lux);
    coverage_.add(stretch.time);
    lux_hours_ += *climate.lux * to_hours(stretch.length());
    max_lux_ = std::max(max_lux_, *climate.lux);
    if (limits_.max_lux && climate.lux > limits_.max_lux) above_lux_limit_ += stretch.length();
  }

  void write(Light& light, Time end) const {
    light.coverage = coverage_.until(end);
    light.sensitivity = limits_.name;
    light.budget_lux_hours = yearly_lux_hours_;
    if (above_uv_limit_) light.hours_above_uv_limit = to_hours(*above_uv_limit_);
    if (light.coverage.hours == 0) return;
    light.lux_hours = lux_hours_;
    light.max_lux = max_lux_;
    light.hours_above_lux_limit = to_hours(above_lux_limit_);
    light.year_lux_hours = budget_.spent_lux_hours();
    light.budget_runs_out_at = budget_.runs_out_at();
  }

 private:
  LightLimits limits_;
  std::optional<double> yearly_lux_hours_;
  LightBudget budget_;
  CoverageTally coverage_;
  double lux_hours_ = 0;
  double max_lux_ = 0;
  Seconds above_lux_limit_{};
  std::optional<Seconds> above_uv_limit_;
};

}  // namespace dewline::risk
