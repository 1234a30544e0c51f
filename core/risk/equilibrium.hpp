// The climate inside an object, which follows the temperature in a day and the RH in a month.
#pragma once

#include <algorithm>
#include <limits>

#include "core/risk/running.hpp"
#include "core/risk/timeline.hpp"

namespace dewline::risk {

// Give it each stretch, in order. It stands still across a gap.
class Equilibrium {
 public:
  void add(TimeRange stretch, Air air) {
    temperature_c_.add(stretch, air.temperature.value);
    add_rh(stretch, air.rh);
  }
  // This is enough for a stretch that ends days before the first figure is wanted.
  void add_rh(TimeRange stretch, PercentRh rh) { rh_pct_.add(stretch, rh.value); }

  Air air() const { return {Celsius{temperature_c_.mean()}, PercentRh{rh_pct_.mean()}}; }
  // Whether the month's mean rests on at least half a month.
  bool is_settled() const { return rh_pct_.covered() >= one_month / 2; }

 private:
  TrailingMean temperature_c_{one_day};
  TrailingMean rh_pct_{one_month};
};

struct Extremes {
  double min = std::numeric_limits<double>::infinity();
  double max = -std::numeric_limits<double>::infinity();

  void add(double value) {
    min = std::min(min, value);
    max = std::max(max, value);
  }
  void merge(const Extremes& other) {
    min = std::min(min, other.min);
    max = std::max(max, other.max);
  }
  void serialize(auto& archive) { archive(min, max); }
  bool empty() const { return min > max; }
};

// The range of the equilibrium moisture content. Values from before it had settled count only if there are no others.
class EmcRange {
 public:
  void add(double emc_pct, bool is_settled) { (is_settled ? settled_ : early_).add(emc_pct); }
  void merge(const EmcRange& other) {
    settled_.merge(other.settled_);
    early_.merge(other.early_);
  }
  void serialize(auto& archive) { archive(settled_, early_); }

  bool is_provisional() const { return settled_.empty(); }
  const Extremes& pct() const { return is_provisional() ? early_ : settled_; }

 private:
  Extremes settled_;
  Extremes early_;
};

}  // namespace dewline::risk
