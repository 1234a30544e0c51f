#include "service/series/latest.hpp"

#include <algorithm>
#include <span>

#include "core/block/block.hpp"
#include "core/sensor/clocks.hpp"
#include "service/series/caching.hpp"
#include "service/series/kept_result.hpp"
#include "storage/db/survey.hpp"
#include "storage/series/readings.hpp"

namespace dewline::service {

using storage::Order;

void read_ahead(const storage::Snapshot& snapshot, std::size_t at_a_time) {
  const auto sensors = storage::sensors::all(snapshot);
  for (std::size_t at = 0; at < sensors.size(); at += at_a_time) {
    const auto some = std::span{sensors}.subspan(at, std::min(at_a_time, sensors.size() - at));
    storage::in_batches(snapshot, some, [&](const storage::Sensor& sensor) {
      storage::readings::of_sensor(snapshot, sensor.key, {}, readings_for_latest, Order::newest_first);
      return storage::stamps_of(snapshot, sensor.key).size();
    });
  }
}

std::optional<series::Observation> latest_in(Context& context, const storage::Snapshot& snapshot,
                                             storage::SpaceKey space, const History& history, Time now,
                                             TimeRange range) {
  if (&history.measured() == &history || range != TimeRange{}) return latest_of(snapshot, history, now, range);
  const auto newest = history.measured().page(snapshot, {}, 1, Order::newest_first);
  if (newest.empty() || is_ahead(newest.front().time, now)) return latest_of(snapshot, history, now);

  CacheDependencies dependencies = new_dependencies();
  history.add_to(dependencies);
  KeptResult kept{snapshot, {{.space = space}, storage::cache::Kind::latest}, dependencies};
  if (kept.freshness() != Freshness::current) {
    const series::Observation latest = latest_of(snapshot, history, now).value();
    kept.replace(context, block::encode(std::array{Reading{latest.time, latest.measured}}), now);
    return latest;
  }
  const Reading reading = block::decode(kept.content()).value().front();
  return series::Observation{reading.time, reading.values, psychro::derive(reading.values)};
}

}  // namespace dewline::service
