#include "service/ingest/ingest.hpp"

#include <map>
#include <unordered_map>

#include "core/base/text.hpp"
#include "service/ingest/decoding.hpp"
#include "service/ops/peer_readings.hpp"
#include "service/platform/log.hpp"
#include "storage/db/installation.hpp"
#include "storage/series/readings.hpp"
#include "storage/site/sensor_limit.hpp"

namespace dewline::service {
namespace {

using EventKind = uplink::Event::Kind;
using UplinkKind = storage::Uplink::Kind;

void announce(Context& context, storage::Transaction& tx, const storage::Sensor& sensor,
              std::vector<Reading> readings) {
  if (readings.empty()) return;
  if (context.has_peers) tell_peers(tx, sensor.key, readings);
  tx.after_commit(
      [&context, sensor, readings = std::move(readings)] { context.readings_arrived.raise(sensor, readings); });
}

storage::Uplink to_keep(const uplink::Event& event, UplinkKind kind, Time now) {
  return {.kind = kind,
          .time = event.time && is_believable(*event.time, now) ? *event.time : now,
          .arrived_at = now,
          .port = event.port,
          .counter = event.counter,
          .payload = event.payload,
          .decoded = event.decoded,
          .normalized = event.normalized,
          .radio = event.radio,
          .battery_pct = event.battery_pct};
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
  if (!event.device_name.empty()) sensor.network_name = event.device_name;
  const codec::Model* named = recognise_model(event.model_hint);
  if (named == nullptr || sensor.network_model == named->name) return;
  const codec::Model* used_so_far = model_of(sensor);
  sensor.network_model = named->name;
  if (model_of(sensor) != used_so_far && !storage::uplinks::between(tx, sensor.key, {}, 1).empty()) {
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

// Some servers send a frame twice, the second time with all its gateways or with the decoded values.
void learn_from_repeat(Context& context, storage::Transaction& tx, storage::Sensor& sensor, storage::Uplink original,
                       const storage::Uplink& repeat) {
  const bool heard_better = repeat.radio.rssi_dbm > original.radio.rssi_dbm;
  const bool decoded_at_last = model_of(sensor) == nullptr && original.decoded.empty() && original.normalized.empty() &&
                               !(repeat.decoded.empty() && repeat.normalized.empty());
  if (heard_better) original.radio = repeat.radio;
  if (decoded_at_last) {
    original.decoded = repeat.decoded;
    original.normalized = repeat.normalized;
    store_readings(context, tx, sensor, original, decode_uplink(sensor, original));
  }
  if (heard_better || decoded_at_last) storage::uplinks::amend(tx, original);
}

// A model that the user chose may be the wrong one, and then the decoded object is the only way back.
void store_frame(Context& context, storage::Transaction& tx, storage::Sensor& sensor, storage::Uplink frame) {
  const Outcome outcome = decode_uplink(sensor, frame);
  const bool network_agrees = !sensor.decoding.model || sensor.decoding.model == sensor.network_model;
  if (outcome.from_bytes && !outcome.samples.empty() && network_agrees) {
    frame.decoded.clear();
    frame.normalized.clear();
  }
  storage::uplinks::add(tx, sensor.key, frame);
  store_readings(context, tx, sensor, frame, outcome);
}

bool ingest_frame(Context& context, storage::Transaction& tx, const uplink::Event& event, Time now) {
  const storage::Sensor before = storage::sensors::find_or_create(tx, event.sensor_id, now);
  storage::Sensor sensor = before;
  storage::Uplink frame = to_keep(event, UplinkKind::frame, now);
  learn_identity(tx, sensor, event);
  const auto original = storage::uplinks::find_original(tx, sensor.key, frame);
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
  const auto sensor = storage::sensors::find(tx, event.sensor_id);
  const storage::Uplink sign = to_keep(event, kind, now);
  if (!sensor || storage::uplinks::find_original(tx, sensor->key, sign)) return false;
  storage::uplinks::add(tx, sensor->key, sign);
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

bool ingest_one(Context& context, storage::Transaction& tx, const uplink::Event& event) {
  const Time now = context.now();
  switch (event.kind) {
    case EventKind::uplink: return ingest_frame(context, tx, event, now);
    case EventKind::join: return ingest_sign_of_life(tx, event, UplinkKind::join, now);
    case EventKind::status: return ingest_sign_of_life(tx, event, UplinkKind::status, now);
    case EventKind::confirmation: return note_confirmation(tx, event, now);
    case EventKind::other: break;
  }
  return false;
}

}  // namespace

Result<std::size_t> ingest(Context& context, storage::Transaction& tx, const std::vector<uplink::Event>& events) {
  std::size_t new_events = 0;
  for (const uplink::Event& event : events) {
    const auto room = event.kind == EventKind::uplink
                          ? storage::sensors::check_room_for(tx, event.sensor_id, context.settings.max_sensors)
                          : Result<>{};
    if (!room) return pass_on(room);
    new_events += ingest_one(context, tx, event) ? 1 : 0;
  }
  return new_events;
}

Result<PostedCounts> post_readings(Context& context, storage::Transaction& tx,
                                   const std::vector<PostedReading>& posted) {
  std::map<std::string_view, std::vector<Reading>> by_sensor;
  for (const auto& [sensor_id, reading] : posted) by_sensor[sensor_id].push_back(reading);

  const Time now = context.now();
  std::size_t stored = 0;
  for (const auto& [sensor_id, readings] : by_sensor) {
    if (const auto room = storage::sensors::check_room_for(tx, sensor_id, context.settings.max_sensors); !room)
      return pass_on(room);
    const auto sensor = storage::sensors::find_or_create(tx, sensor_id, now);
    const auto source = storage::sources::live(tx, sensor.key, storage::SourceKind::posted, now);
    auto added = storage::readings::add(tx, source, readings);
    stored += added.size();
    announce(context, tx, sensor, std::move(added));
  }
  return PostedCounts{stored, posted.size() - stored};
}

}  // namespace dewline::service
