// Mold, on the cold surface if one is measured, and else in the air.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/risk/germination.hpp"
#include "core/risk/hazards/hazard.hpp"
#include "core/risk/isopleth.hpp"
#include "core/risk/running.hpp"
#include "core/risk/vtt.hpp"

namespace dewline::risk {

struct Mold : Verdict {
  enum class Finding : std::uint8_t {
    none,
    too_mild,
    halfway,
    germinating,
    inorganic,
    microscopic,
    germinated,
    visible
  };
  class Tally;

  Finding finding{};
  Figure risk_factor;
  Figure vtt_index;  // at the end of the period
  Figure vtt_index_max;
  Figure days_to_germination;
  Figure hours_above_isopleth;
  std::string_view vtt_class;

  Ruling<Finding> judge(const Options& options) const {
    constexpr double soon_days = 14;  // our choice, as for the mold alert
    const bool is_organic = options.sensitivity().organic;
    if (*vtt_index_max >= 3) return {Level::risk, Finding::visible};
    if (is_organic && *risk_factor >= 1) return {Level::risk, Finding::germinated};
    if (*vtt_index_max >= 1) return {Level::risk, Finding::microscopic};
    if (!is_organic) return {Level::good, Finding::inorganic};
    const bool is_halfway = *risk_factor > 0.5;
    if (days_to_germination && *days_to_germination <= 365) {
      const Level by_pace = *days_to_germination <= soon_days ? Level::ok : Level::good;
      return {is_halfway ? Level::risk : by_pace, Finding::germinating};
    }
    if (is_halfway) return {Level::risk, Finding::halfway};
    return {Level::good, *risk_factor > 0 ? Finding::too_mild : Finding::none};
  }

  Fields fields() const {
    return {{"risk_factor", Rounded{risk_factor, 4}},
            {"vtt_index", Rounded{vtt_index, 3}},
            {"vtt_index_max", Rounded{vtt_index_max, 3}},
            {"vtt_class", vtt_class},
            {"days_to_germination", Rounded{days_to_germination, 2}},
            {"hours_above_isopleth", Rounded{hours_above_isopleth, 2}}};
  }
};

class Mold::Tally {
 public:
  explicit Tally(const Scope& scope)
      : sensitivity_(scope.options.sensitivity()), start_(scope.period.from), vtt_(sensitivity_.vtt_class) {}

  void warm_up(const Stretch& stretch) {
    const auto surface = stretch.climate.at_surface();
    if (!surface) return;
    vtt_.expose(*surface, to_hours(stretch.length()));
    if (start_ - stretch.time.from <= recent_germination_.reach())
      recent_germination_.add(stretch.time, germination_per_day(*surface));
  }

  void add(const AirStretch& stretch) {
    const double index_before = vtt_.value();
    vtt_.expose(stretch.at_surface, stretch.hours);
    vtt_index_max_ = std::max({vtt_index_max_, index_before, vtt_.value()});
    const double per_day = germination_per_day(stretch.at_surface);
    recent_germination_.add(stretch.time, per_day);
    risk_factor_ += per_day * stretch.hours / 24;
    if (above_isopleth(stretch.at_surface, sensitivity_.substrate())) above_isopleth_ += stretch.length();
  }

  void write(Mold& mold, Time /*end*/) const {
    mold.vtt_class = info(sensitivity_.vtt_class).name;
    if (!mold.has_readings()) return;
    mold.risk_factor = risk_factor_;
    mold.vtt_index = vtt_.value();
    mold.vtt_index_max = vtt_index_max_;
    mold.hours_above_isopleth = to_hours(above_isopleth_);
    // Until the risk factor's next whole number, if the last 24 hours repeat.
    if (const double per_day = recent_germination_.mean(); per_day > 0)
      mold.days_to_germination = (std::floor(risk_factor_) + 1 - risk_factor_) / per_day;
  }

 private:
  Sensitivity sensitivity_;
  Time start_;
  VttIndex vtt_;
  TrailingMean recent_germination_{one_day, 1e12};
  double vtt_index_max_ = 0;
  double risk_factor_ = 0;
  Seconds above_isopleth_{};
};

}  // namespace dewline::risk
