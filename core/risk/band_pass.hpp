// Holds a period against a guideline with fixed limits, in one pass. The sums can be taken in parts, such as months.
#pragma once

#include <optional>

#include "core/risk/options.hpp"
#include "core/risk/rule_tally.hpp"
#include "core/risk/running.hpp"

namespace dewline::risk {

// A period's first stretch may begin before it, its swing looks back for a day, and an earlier reading may hold there.
inline constexpr Seconds band_warm_up = 2 * longest_stretch + one_day;

class BandPass {
 public:
  // `period` is the part of the report's `range` that is to be summed up.
  BandPass(const Guideline& guideline, TimeRange period, TimeRange range, Time now, const Options& options);

  // The start of a range cuts a stretch, which the swings remember. From this time on, the sums of a period are the
  // same in whichever range it lies.
  static Time settled_from(const Guideline& guideline, TimeRange range);

  // In ascending time, from `band_warm_up` before the period.
  void add(const HeldReading& reading);

  // The sums from the start of the period, or from the last call. It needs all readings before `time`, and no others
  // unless the period ends by then.
  RuleTally take_until(Time time);

 private:
  void take(const Stretch& stretch);

  Guideline guideline_;
  TimeRange period_;
  Timeline timeline_;
  std::size_t most_excursions_;
  RuleTally tally_;
  RuleTally::RuleLimits limits_{};  // of the band in force
  Time limits_until_ = earliest_time;
  std::optional<TrailingSwing> temperature_swing_;  // only where the guideline limits it
  std::optional<TrailingSwing> rh_swing_;
};

}  // namespace dewline::risk
