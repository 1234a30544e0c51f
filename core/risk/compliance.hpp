// How well a period kept to its guidelines.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "core/risk/band_pass.hpp"
#include "core/risk/history.hpp"
#include "core/risk/options.hpp"
#include "core/risk/report.hpp"

namespace dewline::risk {

// Fixed bands are judged as the stretches arrive. The others need the whole history, and are judged at the end.
class GuidelineTally {
 public:
  // Gives what a BandPass would, for a caller that has it at less cost.
  using TallyOfBand = std::function<RuleTally(const Guideline&, TimeRange period)>;

  GuidelineTally(TimeRange range, Time now, const Options& options, TallyOfBand tally_of_band = {});

  TimeRange readings_needed() const;     // others do no harm
  void add(const HeldReading& reading);  // in ascending time
  void finish(Report& report);           // which must have its coverage by then

  // With a `tally_of_band`, this may take the place of `add`. Give it the stretches of `readings_needed` that have both
  // temperature and RH, in order.
  void add_air(const History::Entry& entry);
  // Moving limits look back for a whole year only beside a gap, so that time can usually be spared. If it has had only
  // the usual air, `had_enough` tells whether that was so.
  TimeRange air_usually_needed() const;
  bool had_enough() const;

 private:
  struct Check {
    AppliedGuideline applied;  // its period cut to the range
    std::optional<BandPass> pass;
  };

  void remember(const Stretch& stretch);
  Time first_time_used(Time end_of_history) const;
  RuleTally tally_of(Check& check, Compliance& compliance, Time end) const;
  Compliance conclude(Check& check, Time end) const;

  TimeRange range_;
  Timeline timeline_;
  TallyOfBand tally_of_band_;
  std::size_t most_excursions_;
  bool finds_ashrae_type_;
  bool for_comparison_;
  bool keeps_history_;
  std::vector<Check> checks_;
  History history_;
};

}  // namespace dewline::risk
