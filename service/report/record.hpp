// What the readings of a period show, weighted by time as the risk is.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/risk/history.hpp"
#include "core/series/step.hpp"
#include "service/series/history.hpp"
#include "service/series/periods.hpp"

namespace dewline::service::report {

struct Spread {
  Seconds time{};
  double sum = 0;  // of value times seconds
  std::optional<double> min;
  std::optional<double> max;

  void add(double value, Seconds length);
  std::optional<double> mean() const;
};

enum class Measure : std::uint8_t { temperature, rh, dew_point, surface, lux };

template <class T>
struct PerMeasure : std::array<T, 5> {
  T& of(Measure measure) { return this->at(static_cast<std::size_t>(measure)); }
  const T& of(Measure measure) const { return this->at(static_cast<std::size_t>(measure)); }
};

// One step of a chart, or its part on one side of a gap.
struct Slice {
  TimeRange time;
  Spread values;
  bool follows_gap = false;
};

using Trace = std::vector<Slice>;

struct Interval {
  TimeRange time;
  PerMeasure<Spread> values;
};

struct Record {
  series::Step chart_step;
  PerMeasure<Trace> traces;
  bool by_day = false;              // or else by month
  std::vector<Interval> intervals;  // from the first with readings to the last
  PerMeasure<Spread> whole;
  Periods covered;  // by temperature and RH together or, if there are never both, by any measure

  bool has(Measure measure) const { return whole.of(measure).min.has_value(); }
};

Record record_of(const storage::Snapshot& snapshot, const History& history, TimeRange range, const TimeZone& zone);

// The air in and around the range, as the guidelines with moving limits see it.
risk::History air_around(const storage::Snapshot& snapshot, const History& history, TimeRange range, Time now);

// These take and give periods that are in order and apart, except that `merged` takes any.
Periods merged(Periods periods);
Periods gaps_between(const Periods& periods, TimeRange range);
Seconds time_within(const Periods& periods, TimeRange range);

}  // namespace dewline::service::report
