#pragma once

#include <algorithm>

#include "core/base/time.hpp"

namespace dewline::risk {

struct Coverage {
  double hours = 0;
  double pct = 0;  // of the time from the period's first reading to its end, or to now
};

class CoverageTally {
 public:
  // Time counts against the coverage from the first stretch with any sign of the quantities, even if one is missing.
  void expect_from(Time time) { first_ = std::min(first_, time); }
  void add(TimeRange stretch) {
    expect_from(stretch.from);
    covered_ += stretch.to - stretch.from;
  }

  Coverage until(Time end) const {
    if (covered_ == Seconds{}) return {};
    return {to_hours(covered_), 100 * (to_hours(covered_) / to_hours(end - first_))};
  }

 private:
  Time first_ = latest_time;
  Seconds covered_{};
};

}  // namespace dewline::risk
