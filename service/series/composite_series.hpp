// One series made from stretches of others.
#pragma once

#include <memory>
#include <vector>

#include "service/series/history.hpp"
#include "service/series/periods.hpp"

namespace dewline::service {

// No value holds for longer: see `gap_limit`.
inline constexpr std::chrono::days longest_hold{2};

// Some quantities of a series, for a period. None of its values holds past the period's end.
struct Segment {
  struct Offer {
    Quantity quantity;
    std::size_t rank = 0;  // the lowest is preferred
  };

  std::shared_ptr<const History> history;
  TimeRange period;
  std::vector<Offer> offers;
  bool air_is_surface = false;  // the series' temperature is given as the surface temperature
};

using Segments = std::vector<Segment>;

// Adds what is left of `segment` outside the holes.
void add_segment(Segments& segments, Segment segment, const Periods& holes);

// A segment's value is left out while a value of that quantity holds in a segment that is preferred for it. That looks
// only back in time, so the series is the same in whatever ranges it is read, and a new reading never changes its past.
// Segments that overlap must differ in rank for each quantity that both offer.
std::shared_ptr<const History> composite_of(Segments segments);

// A stretch in which all of a composite's values of some quantities came from one segment.
struct SegmentRun {
  std::size_t segment;  // its index
  TimeRange period;     // from its first reading to its last
  std::vector<Quantity> quantities;
};

// Those of `composite_of(segments)` within the range, earliest first.
std::vector<SegmentRun> runs_of(const storage::Snapshot& snapshot, Segments segments, TimeRange range);

}  // namespace dewline::service
