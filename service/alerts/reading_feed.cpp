#include "service/alerts/reading_feed.hpp"

#include <algorithm>
#include <utility>

#include "service/series/sensor_history.hpp"
#include "service/series/space_history.hpp"
#include "storage/series/reading_rows.hpp"
#include "storage/series/readings.hpp"

namespace dewline::service::alerts {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t readings_looked_back = 16;  // for the values that still hold

}  // namespace

void ReadingFeed::read_ahead(const storage::Snapshot& snapshot, std::span<const storage::SubjectKey> subjects) {
  std::vector<storage::SensorKey> sensors;
  for (const storage::SubjectKey& subject : subjects) {
    if (subject.sensor) sensors.push_back(*subject.sensor);
  }
  storage::readings::read_ahead(snapshot, sensors, readings_between_saves + readings_looked_back);
}

ReadingFeed::ReadingFeed(const MonitoredSubject& subject) : subject_(subject) {
  if (subject.sensor) add_sources_of(subject.sensor->key);
  for (const storage::Placement& placement : subject.placements) {
    add_sources_of(placement.sensor);
    revision_ += fmt::format("from {} ", to_unix(placement.period.from));
  }
  revision_ += subject.layout;
}

// A large post is a further source of posted readings only until it is merged. Its readings are announced then, so it
// does not change the past.
void ReadingFeed::add_sources_of(storage::SensorKey sensor) {
  bool has_posts = false;
  for (const storage::Source& source : storage::sources::visible(subject_.snapshot, sensor)) {
    const bool is_large_post = source.kind == storage::SourceKind::posted && std::exchange(has_posts, true);
    if (!is_large_post) revision_ += fmt::format("{} ", static_cast<std::int64_t>(source.key));
    if (source.kind == storage::SourceKind::import) {
      if (source.revision > 0) revision_ += fmt::format("at {} ", source.revision);
      has_imports_ = true;
      continue;
    }
    live_sources_.push_back(source.key);
    const auto newest = storage::readings::newest_time(subject_.snapshot, source.key);
    newest_live_ = std::max(newest_live_, newest.value_or(earliest_time));
  }
}

bool ReadingFeed::has_had_late_readings() const {
  return std::ranges::any_of(live_sources_, [&](storage::SourceKey source) {
    return std::ranges::any_of(storage::reading_rows::days_of(subject_.snapshot, source),
                               [](const auto& day) { return day.revision > 0; });
  });
}

std::optional<std::set<Time>> ReadingFeed::live_times(TimeRange range) const {
  if (!has_imports_) return std::nullopt;
  std::set<Time> times;
  for (const storage::SourceKey source : live_sources_) {
    for (const Reading& one : storage::readings::of_source(subject_.snapshot, source, range, SIZE_MAX)) {
      times.insert(one.time);
    }
  }
  return times;
}

std::size_t ReadingFeed::feed(alert::AlertState& state) const {
  const Time fresh_from = subject_.now - oldest_that_alerts;
  if (newest_live_ <= state.progress().from || (newest_live_ < fresh_from && !state.is_firing())) return 0;
  return feed(state, {fresh_from, newest_live_ + 1s});
}

std::size_t ReadingFeed::feed(alert::AlertState& state, TimeRange alerting) const {
  const storage::Snapshot& snapshot = subject_.snapshot;
  const auto& sensor = subject_.sensor;
  const auto judged =
      sensor ? judged_history_of(snapshot, *sensor) : judged_history_of(snapshot, subject_.lineage.front());
  std::size_t most = feed_series(state, alert::judged_series, *judged, alerting, subject_.excluded_at_home);
  if (sensor && subject_.has_exclusions) {
    most = std::max(most, feed_series(state, alert::series_with_exclusions, *history_of(snapshot, *sensor), alerting));
  }
  for (const storage::Placement& lead : subject_.placements) {
    if (state.progress(lead.id).from >= alerting.to) continue;  // as when no check takes this series
    const auto led = judged_history_led_by(snapshot, subject_.lineage.front(), lead);
    most = std::max(most, feed_series(state, lead.id, *led, alerting));
  }
  return most;
}

std::size_t ReadingFeed::feed_series(alert::AlertState& state, alert::Series series, const History& history,
                                     TimeRange alerting, const Periods& excluded) const {
  const Time read_to = state.progress(series).from;
  if (alerting.to - 1s <= read_to) return 0;
  const TimeRange unread{read_to + 1s, alerting.to};
  auto earlier = history.page(subject_.snapshot, {unread.from - 48h, unread.from}, readings_looked_back,
                              storage::Order::newest_first);
  std::ranges::reverse(earlier);
  const Time first = earlier.empty() ? unread.from : earlier.front().time;
  const TimeRange fresh{std::max(first, alerting.from), unread.to};
  const auto live = live_times(fresh);
  const auto is_live = [&](Time time) { return !live || live->contains(time); };

  for (const HeldReading& reading : earlier) state.observe(series, reading, {is_live(reading.time), false});
  std::size_t count = 0;
  for_each_reading(subject_.snapshot, history, unread, [&](const HeldReading& reading) {
    const bool is_excluded = std::ranges::any_of(excluded, [&](TimeRange one) { return one.contains(reading.time); });
    const bool came_live = is_live(reading.time);
    state.observe(series, reading, {came_live, came_live && fresh.contains(reading.time) && !is_excluded});
    ++count;
  });
  return count;
}

}  // namespace dewline::service::alerts
