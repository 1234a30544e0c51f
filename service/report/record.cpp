#include "service/report/record.hpp"

#include <algorithm>

#include "core/psychro/saturation.hpp"

namespace dewline::service::report {
namespace {

constexpr std::size_t most_chart_steps = 400;
constexpr Seconds longest_gap_limit = std::chrono::days{2};

PerMeasure<std::optional<double>> values_of(const risk::Climate& climate) {
  std::optional<double> dew_point_c;
  if (const auto air = climate.air()) {
    if (const auto found = psychro::dew_point(psychro::vapor_pressure(air->temperature, air->rh))) {
      dew_point_c = found->value;
    }
  }
  return {{climate.temperature_c, climate.rh_pct, dew_point_c, climate.surface_temperature_c, climate.lux}};
}

void extend(Periods& periods, TimeRange next) {
  if (periods.empty() || periods.back().to < next.from) {
    periods.push_back(next);
  } else {
    periods.back().to = std::max(periods.back().to, next.to);
  }
}

template <class Visit>
void for_each_spell(const storage::Snapshot& snapshot, const History& history, TimeRange range, Visit visit) {
  risk::Timeline timeline{range, range.to, {}};
  const auto visit_if_within = [&](const risk::Stretch& stretch) {
    if (range.contains(stretch.time.from)) visit(stretch);
  };
  for_each_reading(snapshot, history, TimeRange{range.from - longest_gap_limit, range.to}.within({}),
                   [&](const HeldReading& reading) { timeline.add(reading, visit_if_within); });
  timeline.finish(visit_if_within);
}

class Recorder {
 public:
  Recorder(TimeRange range, TimeZone zone) : range_(range), zone_(std::move(zone)) {
    record_.chart_step = series::step_for(range, most_chart_steps, zone_);
    record_.by_day = range.to - range.from < std::chrono::days{32};
  }

  void add(const risk::Stretch& stretch) {
    const auto values = values_of(stretch.climate);
    if (std::ranges::count(values, std::optional<double>{}) == std::ssize(values)) return;
    extend(with_any_, stretch.time);
    if (stretch.climate.air()) extend(record_.covered, stretch.time);
    for (TimeRange left = stretch.time; !left.empty();) {
      if (left.from >= step_.to) step_ = series::bucket_around(left.from, record_.chart_step, zone_);
      Interval& interval = interval_at(left.from);
      const TimeRange part{left.from, std::min({left.to, step_.to, interval.time.to})};
      for (std::size_t at = 0; at < values.size(); ++at) {
        if (!values[at]) continue;
        for (Spread* spread : {&slice_for(record_.traces[at], part).values, &interval.values[at], &record_.whole[at]}) {
          spread->add(*values[at], part.to - part.from);
        }
      }
      left.from = part.to;
    }
  }

  Record finish() {
    if (record_.covered.empty()) record_.covered = std::move(with_any_);
    return std::move(record_);
  }

 private:
  Interval& interval_at(Time time) {
    const series::Step step = record_.by_day ? series::Step{risk::one_day} : series::Step{.months = 1};
    std::vector<Interval>& all = record_.intervals;
    while (all.empty() || all.back().time.to <= time) {
      all.push_back({series::bucket_around(all.empty() ? time : all.back().time.to, step, zone_).within(range_)});
    }
    return all.back();
  }

  // A gap that is too narrow to print does not break the line.
  Slice& slice_for(Trace& trace, TimeRange part) const {
    const bool follows_gap = trace.empty() || part.from - trace.back().time.to > (range_.to - range_.from) / 1000;
    if (follows_gap || trace.back().time.from < step_.from) trace.push_back({part, {}, follows_gap});
    trace.back().time.to = part.to;
    return trace.back();
  }

  TimeRange range_;
  TimeZone zone_;
  TimeRange step_{earliest_time, earliest_time};
  Periods with_any_;
  Record record_;
};

}  // namespace

void Spread::add(double value, Seconds length) {
  time += length;
  sum += value * static_cast<double>(length.count());
  min = std::min(min.value_or(value), value);
  max = std::max(max.value_or(value), value);
}

std::optional<double> Spread::mean() const {
  return time > Seconds{} ? std::optional{sum / static_cast<double>(time.count())} : std::nullopt;
}

Record record_of(const storage::Snapshot& snapshot, const History& history, TimeRange range, const TimeZone& zone) {
  Recorder recorder{range, zone};
  for_each_spell(snapshot, history, range, [&](const risk::Stretch& stretch) { recorder.add(stretch); });
  return recorder.finish();
}

risk::History air_around(const storage::Snapshot& snapshot, const History& history, TimeRange range, Time now) {
  risk::History around;
  for_each_spell(snapshot, history, risk::range_to_feed(range).within({.to = now}), [&](const risk::Stretch& stretch) {
    if (const auto air = stretch.climate.air()) around.add(stretch.time, *air);
  });
  return around;
}

Periods merged(Periods periods) {
  std::ranges::sort(periods, {}, &TimeRange::from);
  Periods apart;
  for (const TimeRange period : periods) extend(apart, period);
  return apart;
}

Periods gaps_between(const Periods& periods, TimeRange range) {
  Periods gaps;
  for (const TimeRange period : periods) {
    if (const TimeRange before = range.within({.to = period.from}); !before.empty()) gaps.push_back(before);
    range.from = std::max(range.from, period.to);
  }
  if (!range.empty()) gaps.push_back(range);
  return gaps;
}

Seconds time_within(const Periods& periods, TimeRange range) {
  Seconds time{};
  for (const TimeRange period : periods) {
    if (const TimeRange part = period.within(range); !part.empty()) time += part.to - part.from;
  }
  return time;
}

}  // namespace dewline::service::report
