// ASHRAE's types AA to B say how a plant is to be run. This infers its set points from the climate that it made.
#pragma once

#include <algorithm>
#include <limits>

#include "core/risk/guideline.hpp"
#include "core/risk/history.hpp"

namespace dewline::risk {

// What a type allows of one quantity.
class Leeway {
 public:
  Leeway(const Drift& drift, const Limits& outer)
      : drift_(drift), lowest_(outer.min.value_or(-open)), highest_(outer.max.value_or(open)) {}

  static Leeway of_temperature(const Guideline& type) { return {type.temperature_drift_c, type.band.temperature_c}; }
  static Leeway of_rh(const Guideline& type) { return {type.rh_drift_pct, type.band.rh_pct}; }

  Limits around(double seasonal, double annual) const {
    const double drifted = std::min(std::max(seasonal, annual - drift_.fall), annual + drift_.rise);
    const double set_point = std::min(std::max(drifted, lowest_), highest_);
    return {set_point - drift_.short_term, set_point + drift_.short_term};
  }

 private:
  static constexpr double open = std::numeric_limits<double>::infinity();

  Drift drift_;
  double lowest_;
  double highest_;
};

class SetPoints {
 public:
  explicit SetPoints(const History& history) : history_(&history), week_(history), month_(history), year_(history) {}

  // To the start of an entry of the history, and only forwards.
  void move_to(Time time) {
    week_.centre_on(time, 7 * one_day);
    month_.centre_on(time, one_month);
    // The year slides to stay inside the history, so that it holds all four seasons wherever it can.
    const TimeRange extent = history_->extent();
    const Time from = std::max(extent.from, std::min(time - one_year / 2, extent.to - one_year));
    year_.move_to({from, from + one_year});
    seasonal_c_ = week_.temperature_c();
    seasonal_pct_ = month_.rh_pct();
    annual_c_ = year_.temperature_c();
    annual_pct_ = year_.rh_pct();
  }

  Limits temperature_c(const Leeway& leeway) const { return leeway.around(seasonal_c_, annual_c_); }
  Limits rh_pct(const Leeway& leeway) const { return leeway.around(seasonal_pct_, annual_pct_); }
  Limits temperature_c(const Guideline& type) const { return temperature_c(Leeway::of_temperature(type)); }
  Limits rh_pct(const Guideline& type) const { return rh_pct(Leeway::of_rh(type)); }

 private:
  const History* history_;
  SlidingMean week_;
  SlidingMean month_;
  SlidingMean year_;
  double seasonal_c_ = 0;
  double seasonal_pct_ = 0;
  double annual_c_ = 0;
  double annual_pct_ = 0;
};

}  // namespace dewline::risk
