#include "service/risk/recent_air.hpp"

#include <algorithm>

namespace dewline::service {
namespace {

using Entry = risk::History::Entry;

constexpr std::size_t most_series = 8;
constexpr std::size_t most_entries = 250'000;  // of all series: 8 MB, or nearly five years at ten minutes

TimeRange with_holds(TimeRange range) { return {range.from - risk::longest_stretch, range.to}; }

// Gives the time of the last reading, or the range's start.
template <class Take>
Time read_air(JudgedReadings& readings, TimeRange range, const risk::WhatIf& what_if, Take take) {
  risk::Timeline timeline{{}, readings.now(), what_if};
  const auto emit = [&](const risk::Stretch& stretch) {
    const risk::Climate& climate = stretch.climate;
    const TimeRange time = stretch.time.within(range);
    if (climate.temperature_c && climate.rh_pct && !time.empty()) take({time, *climate.temperature_c, *climate.rh_pct});
  };
  Time last = range.from;
  readings.for_each(with_holds(range), [&](const HeldReading& reading) {
    timeline.add(reading, emit);
    if (reading.time <= readings.now()) last = std::max(last, reading.time);
  });
  timeline.finish(emit);
  return last;
}

}  // namespace

void for_each_air(JudgedReadings& readings, TimeRange range, const risk::WhatIf& what_if, const TakeAir& take) {
  if (!range.empty()) read_air(readings, range, what_if, take);
}

void RecentAir::for_each(JudgedReadings& readings, TimeRange range, const TakeAir& take) {
  if (range.empty()) return;
  Kept kept = take_out(readings, range);
  while (!kept.entries.empty() && kept.entries.front().time.to <= range.from) kept.entries.pop_front();
  if (!kept.entries.empty()) kept.entries.front().time = kept.entries.front().time.within(range);
  for (const Entry& entry : kept.entries) take(entry);

  bool fits = true;
  const Time last = read_air(readings, {kept.range.to, range.to}, {}, [&](const Entry& entry) {
    take(entry);
    fits = fits && kept.entries.size() < most_entries;
    if (fits) kept.entries.push_back(entry);
  });
  while (!kept.entries.empty() && kept.entries.back().time.to > last) kept.entries.pop_back();
  kept.range = {range.from, last};
  kept.stamp = readings.stamp_of(with_holds(kept.range));
  if (fits && kept.stamp) put_back(std::move(kept));
}

// The stamp also tells whose they are. With none that suits, it is empty, at the start of the range.
RecentAir::Kept RecentAir::take_out(const JudgedReadings& readings, TimeRange range) {
  const std::scoped_lock lock{mutex_};
  const auto found = std::ranges::find_if(kept_, [&](const Kept& kept) {
    return kept.range.contains(range.from) && kept.range.to <= std::min(range.to, readings.now()) &&
           kept.stamp == readings.stamp_of(with_holds(kept.range));
  });
  if (found == kept_.end()) return {{range.from, range.from}};
  Kept kept = std::move(*found);
  kept_.erase(found);
  return kept;
}

void RecentAir::put_back(Kept kept) {
  const std::scoped_lock lock{mutex_};
  kept_.push_front(std::move(kept));
  std::size_t series = 0;
  std::size_t entries = 0;
  kept_.remove_if(
      [&](const Kept& one) { return ++series > most_series || (entries += one.entries.size()) > most_entries; });
}

}  // namespace dewline::service
