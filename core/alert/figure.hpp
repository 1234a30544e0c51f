// The figure that each kind of check holds against its limits, worked out reading by reading from a small memory.
#pragma once

#include <optional>
#include <vector>

#include "core/alert/rule.hpp"
#include "core/series/observation.hpp"

namespace dewline::alert {

// What fell in one hour or one fortnight.
struct Slot {
  Time from;
  double sum = 0;  // of value times hours
  double hours = 0;
  double low = 0;
  double high = 0;
};

struct Memory {
  std::vector<Slot> day;
  std::vector<Slot> year;
  double input = 0;  // at the last sample: the growth per day, or the lux
  double total = 0;  // the year's lux hours, or the battery's highest voltage
};

struct Figure {
  double value;
  risk::Limits limits;
  bool may_clear = true;
};

// Whether the figure is that of the cold surface where there is one, and else that of the air.
bool prefers_surface(const Check& check);

// `held` has every value that holds at the reading's time, and `spell` is the time for which the last sample held.
// Empty if the check has nothing to go by.
std::optional<Figure> measure(const Check& check, const Reading& reading, const series::Observation& held,
                              TimeRange spell, Memory& memory);

// Whether the figure depends on earlier readings, so that none can be taken twice or out of turn.
constexpr bool has_memory(Kind kind) {
  return kind == Kind::mold || kind == Kind::swing || kind == Kind::light || kind == Kind::battery ||
         kind == Kind::silent;
}

// How far back the readings that matter to the figure can lie.
Seconds look_back_of(const Check& check);

}  // namespace dewline::alert
