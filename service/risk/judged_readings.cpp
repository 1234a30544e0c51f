#include "service/risk/judged_readings.hpp"

#include "service/series/caching.hpp"

namespace dewline::service {

const storage::Version& SensorVersions::of(const storage::Snapshot& snapshot, storage::SensorKey sensor) {
  if (const auto found = known_.find(sensor); found != known_.end()) return found->second;
  storage::Version version;
  version.include(snapshot, sensor);
  return known_[sensor] = std::move(version);
}

JudgedReadings::JudgedReadings(const storage::Snapshot& snapshot, const JudgedSeries& series, Time now)
    : snapshot_(snapshot),
      series_(series),
      now_(now),
      versions_(series.versions != nullptr ? *series.versions : own_versions_),
      reach_(series.history->reach()) {
  CacheDependencies dependencies;
  series.history->add_to(dependencies);
  for (const storage::SensorKey sensor : dependencies.sensors)
    first_time_ = std::min(first_time_, versions_.of(snapshot, sensor).extent().from);
  weather_version_ = version_of(snapshot, {.weather_sites = dependencies.weather_sites});
}

std::optional<Fingerprint> JudgedReadings::stamp_of(TimeRange range) const {
  CacheDependencies dependencies{.range = TimeRange{range.from - reach_, range.to}.within({})};
  series_.history->add_to(dependencies);
  Fingerprint readings;
  for (const storage::SensorKey sensor : dependencies.sensors) {
    const Fingerprint own = versions_.of(snapshot_, sensor).of(dependencies.range);
    if (own != Fingerprint{}) readings.add(own);
  }
  if (readings == Fingerprint{}) return std::nullopt;
  return readings.add(dependencies.recipe, weather_version_.of(dependencies.range));
}

std::span<const HeldReading> JudgedReadings::take_page(TimeRange& range) {
  constexpr std::size_t most_pages = 8;
  auto page = std::ranges::find_if(pages_, [&](const Page& one) { return one.range.contains(range.from); });
  if (page == pages_.end()) {
    if (pages_.size() == most_pages) pages_.pop_back();
    TimeRange unread = range;
    for (const Page& one : pages_) {
      if (unread.contains(one.range.from)) unread.to = one.range.from;
    }
    auto readings = series_.history->page(snapshot_, unread, readings_per_page, storage::Order::oldest_first);
    if (readings.size() == readings_per_page) unread.to = readings.back().time + Seconds{1};
    page = pages_.insert(pages_.end(), {unread, std::move(readings)});
  }
  const TimeRange taken = range.within(page->range);
  range.from = taken.to;
  return {std::ranges::lower_bound(page->readings, taken.from, {}, &Reading::time),
          std::ranges::lower_bound(page->readings, taken.to, {}, &Reading::time)};
}

}  // namespace dewline::service
