// What objects remember of the climate: the state that readings before a period warm up.
#pragma once

#include "core/risk/germination.hpp"
#include "core/risk/running.hpp"
#include "core/risk/timeline.hpp"
#include "core/risk/vtt.hpp"

namespace dewline::risk {

// Step it with each stretch, in order. It stands still across a gap.
class Exposure {
 public:
  explicit Exposure(VttClass vtt_class) : vtt_(vtt_class) {}

  // `surface` is Climate::at_surface().
  void add(TimeRange stretch, Air air, Air surface) {
    temperature_c_.add(stretch, air.temperature.value);
    rh_pct_.add(stretch, air.rh.value);
    vtt_.expose(surface, to_hours(stretch.to - stretch.from));
    germination_now_ = risk::germination_per_day(surface);
    recent_germination_.add(stretch, germination_now_);
  }

  // The same, for a stretch before `start` when nothing is asked until a later one has been added. Only the mold index
  // remembers more than a month.
  void warm_up(TimeRange stretch, Air air, Air surface, Time start) {
    if (start - stretch.from <= rh_pct_.reach()) {
      add(stretch, air, surface);
    } else {
      vtt_.expose(surface, to_hours(stretch.to - stretch.from));
    }
  }

  // The climate inside an object, which follows the temperature in a day and the RH in a month.
  Air equilibrium() const { return {Celsius{temperature_c_.mean()}, PercentRh{rh_pct_.mean()}}; }
  // Whether the month's mean rests on at least half a month.
  bool settled() const { return rh_pct_.covered() >= one_month / 2; }

  double vtt_index() const { return vtt_.value(); }
  double germination_per_day() const { return germination_now_; }  // in the last spell

  // Until the risk factor's next whole number, if the last 24 hours repeat. Empty if they grow nothing.
  std::optional<double> days_to_germination(double risk_factor) const {
    const double per_day = recent_germination_.mean();
    if (per_day > 0) return (std::floor(risk_factor) + 1 - risk_factor) / per_day;
    return std::nullopt;
  }

 private:
  TrailingMean temperature_c_{one_day};
  TrailingMean rh_pct_{one_month};
  TrailingMean recent_germination_{one_day, 1e12};
  VttIndex vtt_;
  double germination_now_ = 0;
};

}  // namespace dewline::risk
