#include "service/site/sensors.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "core/sensor/reporting_interval.hpp"
#include "core/sensor/sensor_id.hpp"
#include "service/ingest/redecode.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/sources.hpp"
#include "storage/series/uplinks.hpp"
#include "storage/site/sensor_limit.hpp"

namespace dewline::service {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t interval_sample_limit = 33;

// LoRaWAN loses single packets all the time, so silence takes four in a row, and at least an hour. Until an interval
// shows, a day must do.
Contact contact_at(const storage::Sensor& sensor, Time last_seen, std::optional<Seconds> interval) {
  return {
      last_seen, interval,
      interval ? last_seen + std::max<Seconds>(*interval * 9 / 2, 1h) : std::max(last_seen, sensor.created_at) + 24h};
}

// If none of the newest readings has more than a battery level, the oldest of them stands in.
std::optional<Time> last_measured(const storage::Snapshot& snapshot, storage::SourceKey source) {
  std::optional<Time> time;
  for (const std::size_t count : {1, 2000}) {
    for (const Reading& reading :
         storage::readings::of_source(snapshot, source, {}, count, storage::Order::newest_first)) {
      time = reading.time;
      if (reading.values.has_more_than_diagnostics()) return time;
    }
  }
  return time;
}

// The interval is the slower of the frames' and the readings': one frame may hold many readings, and a data log comes
// as a burst of frames. Frames that have measured nothing for a day are no contact, since the sensor is as good as
// dead.
std::optional<Contact> contact_by_uplinks(const storage::Snapshot& snapshot, const storage::Sensor& sensor,
                                          const storage::Source& source) {
  auto times = storage::uplinks::newest_frame_times(snapshot, sensor.key, interval_sample_limit);
  std::ranges::reverse(times);
  const auto interval = std::max(usual_interval(times), source.interval);
  const auto measured_at = sensor.needs_model ? std::nullopt : last_measured(snapshot, source.key);
  if (times.empty() && !measured_at) return std::nullopt;
  if (measured_at) {
    const Contact by_readings = contact_at(sensor, *measured_at, interval);
    if (times.empty() || times.back() > std::max(by_readings.silent_from, *measured_at + 24h)) return by_readings;
  }
  return contact_at(sensor, times.back(), interval);
}

std::optional<Contact> contact_by_posts(const storage::Snapshot& snapshot, const storage::Sensor& sensor,
                                        const storage::Source& source) {
  const auto newest = storage::readings::newest_time(snapshot, source.key);
  return newest ? std::optional{contact_at(sensor, *newest, source.interval)} : std::nullopt;
}

}  // namespace

Result<storage::Sensor> find_sensor(const storage::Snapshot& snapshot, std::string_view id) {
  if (auto sensor = storage::sensors::find(snapshot, parse_sensor_id(id).value_or(""))) return std::move(*sensor);
  return not_found("There is no sensor {}. A sensor appears with its first uplink or reading.", quote(id));
}

Result<> create_sensor(Context& context, std::string_view id, const SensorChange& set_up) {
  return context.database.write([&](storage::Transaction& tx) -> Result<> {
    if (storage::sensors::find(tx, id)) return fail(ErrorKind::conflict, "The sensor {} exists already.", id);
    if (auto room = storage::sensors::check_room_for(tx, id, context.settings.max_sensors); !room) return room;
    storage::Sensor sensor = storage::sensors::find_or_create(tx, id, context.now());
    set_up(sensor);
    storage::sensors::update(tx, sensor);
    return {};
  });
}

Result<> change_sensor(Context& context, std::string_view id, const SensorChange& change) {
  std::optional<storage::SensorKey> to_decode_again;
  auto changed = context.database.write([&](storage::Transaction& tx) {
    return find_sensor(tx, id).map([&](storage::Sensor sensor) {
      const storage::Decoding before = sensor.decoding;
      change(sensor);
      if (sensor.decoding == before) {
        storage::sensors::update(tx, sensor);
      } else {
        to_decode_again = sensor.key;
      }
    });
  });
  return changed && to_decode_again ? redecode(context, *to_decode_again, change) : changed;
}

Result<> delete_sensor(Context& context, std::string_view id) {
  return context.database.write([&](storage::Transaction& tx) {
    return find_sensor(tx, id).map([&](const storage::Sensor& sensor) { storage::sensors::remove(tx, sensor.key); });
  });
}

std::optional<Contact> contact_with(const storage::Snapshot& snapshot, const storage::Sensor& sensor) {
  std::optional<Contact> latest;
  for (const storage::Source& source : storage::sources::visible(snapshot, sensor.key)) {
    if (source.kind == storage::SourceKind::import) continue;
    const auto contact = source.kind == storage::SourceKind::uplinks ? contact_by_uplinks(snapshot, sensor, source)
                                                                     : contact_by_posts(snapshot, sensor, source);
    if (contact && (!latest || contact->last_seen > latest->last_seen)) latest = contact;
  }
  return latest;
}

SensorState state_of(const storage::Sensor& sensor, const std::optional<Contact>& contact, Time now) {
  if (sensor.retired) return SensorState::retired;
  if (sensor.needs_model) return SensorState::needs_model;
  return contact && now >= contact->silent_from ? SensorState::silent : SensorState::ok;
}

std::string_view name_of(SensorState state) {
  constexpr std::array<std::string_view, 4> names{"ok", "needs_model", "silent", "retired"};
  return names.at(static_cast<std::size_t>(state));
}

}  // namespace dewline::service
