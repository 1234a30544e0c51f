// One series made from stretches of others.
#pragma once

#include <memory>
#include <vector>

#include "service/series/history.hpp"
#include "service/series/periods.hpp"

namespace dewline::service {

// Some quantities of a series, for a period. None of its values holds past the period's end.
struct Segment {
  std::shared_ptr<const History> history;
  TimeRange period;
  std::vector<Quantity> quantities;
  bool air_is_surface = false;  // the series' temperature is given as the surface temperature
};

using Segments = std::vector<Segment>;

// Adds what is left of `segment` outside the holes.
void add_segment(Segments& segments, Segment segment, const Periods& holes);

// No two supplies may give the same quantity at the same time.
std::shared_ptr<const History> composite_of(Segments segments);

// Adds the temperature of an outside wall to each indoor temperature, unless a measured surface temperature holds.
std::shared_ptr<const History> with_cold_wall(std::shared_ptr<const History> indoors, Segments outdoors,
                                              double temperature_factor);

}  // namespace dewline::service
