#pragma once

#include <vector>

#include "core/base/time.hpp"

namespace dewline::service {

using Periods = std::vector<TimeRange>;

constexpr TimeRange moment(Time time) { return {time, time + Seconds{1}}; }
constexpr bool overlap(TimeRange a, TimeRange b) { return !a.within(b).empty(); }

// What is left of the period, in ascending order. The holes may overlap, and come in any order.
inline Periods without(TimeRange period, const Periods& holes) {
  Periods left{period};
  for (const TimeRange hole : holes) {
    Periods cut;
    for (const TimeRange part : left) {
      for (const TimeRange side : {TimeRange{earliest_time, hole.from}, TimeRange{hole.to, latest_time}}) {
        if (overlap(part, side)) cut.push_back(part.within(side));
      }
    }
    left = std::move(cut);
  }
  return left;
}

}  // namespace dewline::service
