// Climate guidelines as data: the published ones, and a user's own.
#pragma once

#include <chrono>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/result.hpp"
#include "core/risk/climate.hpp"

namespace dewline::risk {

struct Band {
  Limits temperature_c;
  Limits rh_pct;
  std::optional<double> max_temperature_swing_c;  // highest less lowest in the last 24 hours
  std::optional<double> max_rh_swing_pct;
  bool operator==(const Band&) const = default;
};

// Lasts from its first day (UTC) until the next season's.
struct Season {
  std::chrono::month_day from;
  Band band;
  bool operator==(const Season&) const = default;
};

// How far a set point may move from the annual mean with the seasons, and a reading from the set point.
struct Drift {
  double rise = 0;
  double fall = 0;
  double short_term = 0;
  bool operator==(const Drift&) const = default;
};

enum class Method : std::uint8_t {
  band,        // the limits bind each reading
  set_point,   // they bind a running mean, as in ASHRAE's types AA to B
  historical,  // the RH keeps to its own history, as in EN 15757
};

struct Guideline {
  std::string name;
  std::string title;
  Band band;
  Method method = Method::band;
  Drift temperature_drift_c;  // for Method::set_point
  Drift rh_drift_pct;
  std::optional<double> max_annual_mean_temperature_c;
  std::vector<Season> seasons;  // in the order of the calendar; where there are any, they replace `band`

  struct BandInForce {
    const Band* band;
    Time until;
  };
  BandInForce band_at(Time time) const;
  bool operator==(const Guideline&) const = default;
};

struct AppliedGuideline {
  Guideline guideline;
  TimeRange period;
  std::string name;  // such as a loan's; the guideline's own if empty
};

std::span<const Guideline> published_guidelines();
Result<Guideline> find_guideline(std::string_view name);
Result<std::vector<AppliedGuideline>> find_guidelines(std::string_view names);  // separated by commas

}  // namespace dewline::risk
