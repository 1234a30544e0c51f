#include "service/ingest/ingest.hpp"

#include <algorithm>
#include <unordered_map>

#include "core/base/text.hpp"
#include "core/sensor/sensor_id.hpp"
#include "service/alerts/late_review.hpp"
#include "service/ingest/decoding.hpp"
#include "service/ingest/repeats.hpp"
#include "service/ops/peer_readings.hpp"
#include "service/platform/log.hpp"
#include "storage/db/engine.hpp"
#include "storage/db/installation.hpp"
#include "storage/series/arrivals.hpp"
#include "storage/series/backlogs.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/sensor_clocks.hpp"
#include "storage/site/network_devices.hpp"
#include "storage/site/sensor_addresses.hpp"
#include "storage/site/sensor_groups.hpp"
#include "storage/site/sensor_limit.hpp"

namespace dewline::service {

void announce(Context& context, storage::Transaction& tx, const storage::Sensor& sensor,
              std::vector<Reading> readings) {
  if (readings.empty()) return;
  alerts::note_late_readings(tx, sensor.key, readings, context.now());
  if (context.has_peers) tell_peers(tx, sensor.key, readings);
  tx.after_commit(
      [&context, sensor, readings = std::move(readings)] { context.readings_arrived.raise(sensor, readings); });
}

namespace {

using EventKind = uplink::Event::Kind;
using UplinkKind = storage::Uplink::Kind;

storage::Uplink to_keep(const uplink::Event& event, UplinkKind kind, Time now) {
  const bool is_believed = event.time && is_believable(*event.time, now);
  return {.kind = kind,
          .time = is_believed ? *event.time : now,
          .arrived_at = now,
          .doubted_time = !is_believed && event.time > now ? event.time : std::nullopt,
          .port = event.port,
          .counter = event.counter,
          .payload = event.payload,
          .decoded = event.decoded,
          .normalized = event.normalized,
          .radio = event.radio,
          .modulation = event.modulation,
          .battery_pct = event.battery_pct};
}

std::optional<storage::Uplink> find_original(storage::Transaction& tx, storage::SensorKey sensor,
                                             const storage::Uplink& uplink) {
  if (storage::sensor_clocks::is_in_doubt(tx, sensor)) {
    if (auto doubted = storage::uplinks::find_doubted_original(tx, sensor, uplink)) return doubted;
  }
  // Different uplinks in doubt may arrive in one second, so their arrival says nothing.
  return uplink.doubted_time ? std::nullopt : storage::uplinks::find_original(tx, sensor, uplink);
}

void keep(storage::Transaction& tx, storage::SensorKey sensor, const storage::Uplink& uplink) {
  storage::uplinks::add(tx, sensor, uplink);
  if (uplink.doubted_time) storage::sensor_clocks::set_doubted_time(tx, sensor, uplink.doubted_time);
}

std::string network_device_of(const uplink::Event& event) { return event.sensor_id + '.' + event.application; }

// A device with no DevEUI goes by its own id, unless a device of another application came first with that.
std::string sensor_id_for(const storage::Snapshot& snapshot, const uplink::Event& event) {
  if (event.application.empty()) return event.sensor_id;
  const std::string device = network_device_of(event);
  if (auto known = storage::network_devices::sensor_id_of(snapshot, device)) return std::move(*known);
  if (!storage::network_devices::is_taken(snapshot, event.sensor_id)) return event.sensor_id;
  return parse_sensor_id(device).value_or(slug_for(device));
}

// The same few hints come with every uplink.
const codec::Model* recognise_model(const std::string& hint) {
  constexpr std::size_t max_remembered = 1000;
  thread_local std::unordered_map<std::string, const codec::Model*> remembered;
  if (remembered.size() > max_remembered) remembered.clear();
  const auto [entry, is_new] = remembered.try_emplace(hint);
  if (is_new) entry->second = codec::recognise_model(hint);
  return entry->second;
}

// Not every message names the device or its model, so what was learnt once stays.
void learn_identity(storage::Transaction& tx, storage::Sensor& sensor, const uplink::Event& event) {
  if (!event.application.empty()) storage::network_devices::assign(tx, sensor.key, network_device_of(event));
  if (event.address) storage::sensors::note_address(tx, sensor, *event.address);
  if (!event.device_name.empty()) {
    const bool has_namesake = sensor.id != event.sensor_id;
    sensor.network_name =
        has_namesake ? fmt::format("{} ({})", event.device_name, event.application) : event.device_name;
  }
  const codec::Model* named = recognise_model(event.model_hint);
  if (named == nullptr || sensor.network_model == named->name) return;
  const codec::Model* used_so_far = model_of(sensor);
  sensor.network_model = named->name;
  if (model_of(sensor) != used_so_far && storage::uplinks::has_any(tx, sensor.key)) {
    sensor.needs_decoding = true;
  }
}

void store_readings(Context& context, storage::Transaction& tx, storage::Sensor& sensor, const storage::Uplink& frame,
                    const Outcome& outcome) {
  const auto source = storage::sources::live(tx, sensor.key, storage::SourceKind::uplinks, frame.arrived_at);
  const bool needed_model = sensor.needs_model;
  announce(context, tx, sensor, store_outcome(tx, sensor, source, frame, outcome));
  if (sensor.needs_model && !needed_model) {
    log::warning("Sensor {} needs a model. Its uplinks are kept, and will be decoded once it has one.", sensor.id);
  }
}

// The decoded objects matter if no model has read the bytes, or if they were kept all the same.
void learn_from_repeat(Context& context, storage::Transaction& tx, storage::Sensor& sensor,
                       const storage::Uplink& original, const storage::Uplink& repeat) {
  storage::Uplink amended = original;
  const bool wants_objects = model_of(sensor) == nullptr || !original.decoded.empty() || !original.normalized.empty();
  const bool tells_more = wants_objects && learn_decoded_objects(amended, repeat);
  if (learn_reception(amended, repeat) || tells_more) storage::uplinks::amend(tx, sensor.key, amended);
  if (!tells_more) return;
  const Outcome outcome = decode_uplink(sensor, amended);
  if (contradicts(outcome, decode_uplink(sensor, original))) sensor.needs_decoding = true;
  store_readings(context, tx, sensor, amended, outcome);
}

// Such a sensor's uplinks were kept by a release that could not read them, and would now be pruned unread.
bool has_become_readable(const storage::Snapshot& snapshot, const storage::Sensor& sensor) {
  constexpr std::size_t most_uplinks = 4;  // enough to see past status reports
  const auto kept = storage::uplinks::between(snapshot, sensor.key, {}, most_uplinks, storage::Order::newest_first);
  return std::ranges::any_of(kept, [&](const auto& uplink) { return decode_uplink(sensor, uplink).has_measurement(); });
}

// A model that the user chose may be the wrong one, and then the decoded object is the only way back.
void store_frame(Context& context, storage::Transaction& tx, storage::Sensor& sensor, storage::Uplink frame) {
  const Outcome outcome = decode_uplink(sensor, frame);
  const bool network_agrees = !sensor.decoding.model || sensor.decoding.model == sensor.network_model;
  if (outcome.from_bytes && outcome.has_measurement() && network_agrees) {
    frame.decoded.clear();
    frame.normalized.clear();
  }
  if (sensor.needs_model && !outcome.from_bytes && outcome.has_measurement() && has_become_readable(tx, sensor)) {
    sensor.needs_decoding = true;
  }
  keep(tx, sensor.key, frame);
  storage::sensor_clocks::note(tx, sensor.key, frame.doubted_time.value_or(frame.time), frame.arrived_at);
  store_readings(context, tx, sensor, frame, outcome);
}

Result<bool> ingest_frame(Context& context, storage::Transaction& tx, const uplink::Event& event, Time now) {
  const std::string id = sensor_id_for(tx, event);
  if (const auto room = storage::sensors::check_room_for(tx, id, context.settings.max_sensors); !room)
    return pass_on(room);
  const storage::Sensor before = storage::sensors::find_or_create(tx, id, now);
  storage::Sensor sensor = before;
  storage::Uplink frame = to_keep(event, UplinkKind::frame, now);
  learn_identity(tx, sensor, event);
  const auto original = find_original(tx, sensor.key, frame);
  if (original) {
    learn_from_repeat(context, tx, sensor, *original, frame);
  } else {
    store_frame(context, tx, sensor, std::move(frame));
  }
  if (sensor != before) storage::sensors::update(tx, sensor);
  return !original;
}

// A join or a battery report says nothing of the climate, so it does not make a sensor appear.
bool ingest_sign_of_life(storage::Transaction& tx, const uplink::Event& event, UplinkKind kind, Time now) {
  const storage::Sensor* sensor = storage::sensors::recall(tx, sensor_id_for(tx, event));
  const storage::Uplink sign = to_keep(event, kind, now);
  if (sensor == nullptr || find_original(tx, sensor->key, sign)) return false;
  keep(tx, sensor->key, sign);
  return true;
}

bool note_confirmation(storage::Transaction& tx, const uplink::Event& event, Time now) {
  constexpr std::string_view advice =
      "If you have just added Dewline as a destination in AWS IoT Core, confirm it there with this token.";
  storage::notices::add(tx, storage::Notice::Kind::aws_confirmation,
                        {now, std::string{advice}, event.confirmation_token});
  log::info("{} {}", advice, event.confirmation_token);
  return true;
}

bool note_simulation(storage::Transaction& tx, const uplink::Event& event, Time now) {
  const std::string detail =
      fmt::format("A simulated message for {} arrived, so the connection works. It is not stored as a reading.",
                  quote(event.device_name.empty() ? event.sensor_id : event.device_name));
  storage::notices::add(tx, storage::Notice::Kind::simulated_uplink, {now, detail, sensor_id_for(tx, event)});
  log::info("{}", detail);
  return false;
}

Result<bool> ingest_one(Context& context, storage::Transaction& tx, const uplink::Event& event) {
  const Time now = context.now();
  switch (event.kind) {
    case EventKind::uplink: return ingest_frame(context, tx, event, now);
    case EventKind::join: return ingest_sign_of_life(tx, event, UplinkKind::join, now);
    case EventKind::status: return ingest_sign_of_life(tx, event, UplinkKind::status, now);
    case EventKind::confirmation: return note_confirmation(tx, event, now);
    case EventKind::simulated: return note_simulation(tx, event, now);
    case EventKind::other: break;
  }
  return false;
}

Result<std::size_t> ingest_each(Context& context, storage::Transaction& tx, const std::vector<uplink::Event>& events) {
  std::size_t new_events = 0;
  for (const uplink::Event& event : events) {
    const auto is_new = ingest_one(context, tx, event);
    if (!is_new) return pass_on(is_new);
    new_events += *is_new ? 1 : 0;
  }
  return new_events;
}

Result<PostedCounts> post_each(Context& context, storage::Transaction& tx, const std::vector<PostedReading>& posted) {
  const bool has_backlog = storage::backlogs::has_any_to_merge(tx);
  const Time now = context.now();
  std::size_t stored = 0;
  for (auto& [sensor_id, readings] : by_sensor(posted)) {
    if (const auto room = storage::sensors::check_room_for(tx, sensor_id, context.settings.max_sensors); !room)
      return pass_on(room);
    const auto sensor = storage::sensors::find_or_create(tx, sensor_id, now);
    const auto source = storage::sources::live(tx, sensor.key, storage::SourceKind::posted, now);
    // A backlog that came earlier keeps its values, though they are not in this source yet.
    if (has_backlog) readings = storage::backlogs::not_yet_posted(tx, sensor.key, readings);
    auto added = storage::readings::add(tx, source, readings);
    if (!added.empty())
      storage::sensor_clocks::note(tx, sensor.key, std::ranges::max(added, {}, &Reading::time).time, now);
    stored += added.size();
    announce(context, tx, sensor, std::move(added));
  }
  return PostedCounts{stored, posted.size() - stored};
}

// SQLite's writer remembers what it needs, and has no others beside it.
bool tells_arrivals(const Context& context) { return storage::is_postgres(context.database.location()); }

// A device with no DevEUI is left out, since only the database can tell which sensor it is.
std::optional<storage::Arrival> arrival_of(const Context& context, const uplink::Event& event) {
  if (!event.application.empty()) return std::nullopt;
  storage::Arrival arrival{event.sensor_id, context.now(), context.settings.max_sensors};
  if (event.kind == EventKind::uplink) {
    arrival.uplink = to_keep(event, UplinkKind::frame, arrival.now);
    arrival.times = [frame = *arrival.uplink](const storage::Sensor& sensor) {
      return times_looked_at(decode_uplink(sensor, frame));
    };
  } else if (event.kind == EventKind::join || event.kind == EventKind::status) {
    arrival.uplink = to_keep(event, event.kind == EventKind::join ? UplinkKind::join : UplinkKind::status, arrival.now);
  }
  return arrival.uplink ? std::optional{std::move(arrival)} : std::nullopt;
}

std::vector<storage::Arrival> arrivals_of(const Context& context, const std::vector<uplink::Event>& events) {
  std::vector<storage::Arrival> arrivals;
  for (const uplink::Event& event : events) {
    if (auto arrival = arrival_of(context, event)) arrivals.push_back(std::move(*arrival));
  }
  return arrivals;
}

std::vector<storage::Arrival> arrivals_of(const Context& context, const std::vector<PostedReading>& posted) {
  std::vector<storage::Arrival> arrivals;
  for (const auto& [sensor_id, readings] : by_sensor(posted)) {
    const auto [first, last] = std::ranges::minmax(readings, {}, &Reading::time);
    const TimeRange range{first.time, last.time + Seconds{1}};
    arrivals.push_back({sensor_id, context.now(), context.settings.max_sensors, std::nullopt,
                        [range](const storage::Sensor& /*sensor*/) { return range; }});
  }
  return arrivals;
}

void read_ahead(storage::Transaction& tx, const std::vector<storage::Arrival>& arrivals) {
  std::vector<const storage::Arrival*> all(arrivals.size());
  std::ranges::transform(arrivals, all.begin(), [](const storage::Arrival& arrival) { return &arrival; });
  storage::read_ahead(tx, all);
}

}  // namespace

Result<std::size_t> ingest(Context& context, storage::Transaction& tx, const std::vector<uplink::Event>& events) {
  if (tells_arrivals(context)) read_ahead(tx, arrivals_of(context, events));
  return ingest_each(context, tx, events);
}

void ingest_later(Context& context, std::vector<uplink::Event> events, std::function<void(Result<>)> done) {
  std::erase_if(events, [](const uplink::Event& event) { return event.kind == EventKind::other; });
  auto arrivals = tells_arrivals(context) ? arrivals_of(context, events) : std::vector<storage::Arrival>{};
  const bool are_all_told = tells_arrivals(context) && arrivals.size() == events.size();
  storage::Database::Job job = [&context, events = std::move(events)](storage::Transaction& tx) {
    return ingest_each(context, tx, events).map([](std::size_t /*new_events*/) {});
  };
  if (are_all_told) job = storage::ConcurrentJob{std::move(arrivals), std::move(job)};
  context.database.write_later(std::move(job), std::move(done));
}

ReadingsBySensor by_sensor(const std::vector<PostedReading>& posted) {
  ReadingsBySensor grouped;
  for (const auto& [sensor_id, reading] : posted) grouped[sensor_id].push_back(reading);
  return grouped;
}

Result<PostedCounts> post_readings(Context& context, storage::Transaction& tx,
                                   const std::vector<PostedReading>& posted) {
  if (tells_arrivals(context)) read_ahead(tx, arrivals_of(context, posted));
  return post_each(context, tx, posted);
}

void post_readings_later(Context& context, std::vector<PostedReading> posted,
                         std::function<void(Result<PostedCounts>)> done) {
  auto arrivals = tells_arrivals(context) ? arrivals_of(context, posted) : std::vector<storage::Arrival>{};
  const auto counts = std::make_shared<PostedCounts>();
  storage::Database::Job job = [&context, counts, posted = std::move(posted)](storage::Transaction& tx) {
    return post_each(context, tx, posted).map([&](PostedCounts made) { *counts = made; });
  };
  if (tells_arrivals(context)) job = storage::ConcurrentJob{std::move(arrivals), std::move(job)};
  context.database.write_later(std::move(job), [counts, done = std::move(done)](const Result<>& stored) {
    done(stored.map([&] { return *counts; }));
  });
}

}  // namespace dewline::service
