// Holds each month of a series against a guideline's fixed limits once. The sums of its parts are kept in the cache,
// apart from the month ends, so that a change of guideline leaves those as they are.
#pragma once

#include <vector>

#include "core/risk/band_pass.hpp"
#include "service/risk/month_cache.hpp"

namespace dewline::service {

// For one question, whose report is for `range`.
class BandMonths {
 public:
  BandMonths(JudgedReadings& readings, const risk::Guideline& guideline, TimeRange range, const risk::Options& options);

  // The period must have happened.
  risk::RuleTally tally_of(TimeRange period);

  // How many months were not in the cache.
  std::size_t judged_count() const { return judged_count_; }

 private:
  std::vector<risk::RuleTally> tallies_of(const std::vector<TimeRange>& parts);
  std::vector<risk::RuleTally> judge(const std::vector<TimeRange>& parts, TimeRange range);

  JudgedReadings& readings_;
  const risk::Guideline& guideline_;
  TimeRange range_;
  const risk::Options& options_;
  MonthCache cache_;
  std::size_t judged_count_ = 0;
};

}  // namespace dewline::service
