#include "service/series/history.hpp"

#include <algorithm>

#include "core/sensor/clocks.hpp"
#include "service/series/composite_series.hpp"
#include "storage/series/sensor_clocks.hpp"

namespace dewline::service {
namespace {

using storage::Order;

// An observer that has seen the readings that may still hold at `time`.
series::Observer observer_before(const storage::Snapshot& snapshot, const History& history, Time time) {
  series::Observer observer;
  for_each_reading(snapshot, history, {time - longest_hold, time}, [&](const HeldReading& one) { observer.hold(one); });
  return observer;
}

// The widest of its sensors'.
TimeRange horizon_of(const storage::Snapshot& snapshot, const History& history, Time now) {
  CacheDependencies made_of;
  history.add_to(made_of);
  TimeRange horizon = up_to(now);
  for (const storage::SensorKey sensor : made_of.sensors) {
    horizon.to = std::max(horizon.to, storage::sensor_clocks::horizon(snapshot, sensor, now).to);
  }
  return horizon;
}

}  // namespace

std::optional<series::Observation> latest_of(const storage::Snapshot& snapshot, const History& history, Time now,
                                             TimeRange range) {
  if (range.empty()) return std::nullopt;
  auto newest = history.page(snapshot, range, readings_for_latest, Order::newest_first);
  if (newest.empty()) return std::nullopt;
  if (is_ahead(newest[0].time, now)) {
    auto due = history.page(snapshot, horizon_of(snapshot, history, now).within(range), readings_for_latest,
                            Order::newest_first);
    if (!due.empty()) newest = std::move(due);
  }
  std::ranges::reverse(newest);
  series::Observer observer;
  for (const HeldReading& reading : newest) observer.hold(reading);
  return observer.current();
}

TimeRange extent_of(const storage::Snapshot& snapshot, const History& history, TimeRange range) {
  const auto first = history.measured().page(snapshot, range, 1, Order::oldest_first);
  if (first.empty()) return {range.from, range.from};
  return {first[0].time, history.measured().page(snapshot, range, 1, Order::newest_first).at(0).time + Seconds{1}};
}

std::vector<HeldReading> ObservationCursor::next_page(const storage::Snapshot& snapshot, std::size_t limit) {
  if (finished()) return {};
  if (!observer_ && derives_) observer_ = observer_before(snapshot, *history_, rest_.from);
  auto page = history_->page(snapshot, rest_, limit, Order::oldest_first);
  rest_.from = page.size() < limit ? rest_.to : page.back().time + Seconds{1};
  return page;
}

}  // namespace dewline::service
