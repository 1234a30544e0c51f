// One series made from stretches of others.
#pragma once

#include <memory>
#include <vector>

#include "service/series/history.hpp"
#include "service/series/periods.hpp"

namespace dewline::service {

// Some quantities of a series, for a period. None of its values holds past the period's end.
struct Supply {
  std::shared_ptr<const History> history;
  TimeRange period;
  std::vector<Quantity> quantities;
  bool air_is_surface = false;  // the series' temperature is given as the surface temperature
};

using Supplies = std::vector<Supply>;

// Adds what is left of `supply` outside the holes.
void add_supply(Supplies& supplies, Supply supply, const Periods& holes);

// No two supplies may give the same quantity at the same time.
std::shared_ptr<const History> splice(Supplies supplies);

// Adds the temperature of an outside wall to each indoor temperature, unless a measured surface temperature holds.
std::shared_ptr<const History> with_cold_wall(std::shared_ptr<const History> indoors, Supplies outdoors,
                                              double temperature_factor);

}  // namespace dewline::service
