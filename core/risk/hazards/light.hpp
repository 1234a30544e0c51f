// Fading, by the dose of light against a yearly budget.
#pragma once

#include <algorithm>

#include "core/risk/hazards/hazard.hpp"
#include "core/risk/light.hpp"

namespace dewline::risk {

struct Light : Verdict {
  enum class Finding : std::uint8_t {
    does_not_fade,
    within_budget,
    too_much_uv,
    pace_too_high,
    will_run_out,
    under_a_day,
    dose_too_high,
    ran_out
  };
  class Tally;

  Finding finding{};
  Time period_end;
  Figure lux_hours;
  Figure max_lux;
  Figure hours_above_lux_limit;
  Figure hours_above_uv_limit;
  std::string_view sensitivity;
  Figure budget_lux_hours;  // for a year
  Figure year_lux_hours;    // spent in the calendar year in which the period ends
  std::optional<Time> budget_runs_out_at;

  Ruling<Finding> judge(const Options& /*options*/) const {
    if (!budget_lux_hours) return {Level::good, Finding::does_not_fade};
    const double years = coverage.hours / to_hours(one_year);
    if (*year_lux_hours > *budget_lux_hours) return {Level::risk, Finding::ran_out};
    if (*lux_hours > *budget_lux_hours * std::max(1.0, years)) return {Level::risk, Finding::dose_too_high};
    if (coverage.hours < 24) return {Level::unknown, Finding::under_a_day};
    if (budget_runs_out_at)
      return {*budget_runs_out_at - period_end <= one_month ? Level::risk : Level::ok, Finding::will_run_out};
    if (*lux_hours > *budget_lux_hours * years) return {Level::ok, Finding::pace_too_high};
    if (hours_above_uv_limit > 0.0) return {Level::ok, Finding::too_much_uv};
    return {Level::good, Finding::within_budget};
  }

  Fields fields() const {
    return {{"coverage_pct", Rounded{coverage.pct, 2}},
            {"covered_hours", Rounded{coverage.hours, 2}},
            {"lux_hours", Rounded{lux_hours, 1}},
            {"max_lux", max_lux},
            {"hours_above_lux_limit", Rounded{hours_above_lux_limit, 2}},
            {"hours_above_uv_limit", Rounded{hours_above_uv_limit, 2}},
            {"sensitivity", sensitivity},
            {"budget_lux_hours", budget_lux_hours},
            {"year_lux_hours", Rounded{year_lux_hours, 1}},
            {"budget_runs_out_at", budget_runs_out_at}};
  }
};

class Light::Tally {
 public:
  explicit Tally(const Scope& scope)
      : limits_(info(scope.options.sensitivity().light)),
        yearly_lux_hours_(scope.options.yearly_lux_hours()),
        budget_(scope.period.to, yearly_lux_hours_) {}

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
    light.period_end = end;
    light.sensitivity = limits_.name;
    light.budget_lux_hours = yearly_lux_hours_;
    if (above_uv_limit_) light.hours_above_uv_limit = to_hours(*above_uv_limit_);
    if (!light.has_readings()) return;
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
