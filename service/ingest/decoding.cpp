#include "service/ingest/decoding.hpp"

#include "core/base/text.hpp"
#include "core/json/json.hpp"
#include "storage/series/readings.hpp"

namespace dewline::service {
namespace {

bool has_decoded_object(const storage::Uplink& uplink) { return !uplink.decoded.empty() || !uplink.normalized.empty(); }

json::Value root_of(const Result<json::Document>& document) { return document ? document->root() : json::Value{}; }

codec::Decoded decode_from_object(const storage::Sensor& sensor, const storage::Uplink& uplink) {
  if (!has_decoded_object(uplink)) {
    return {.note = "The sensor's model is not known, and the network server sent no decoded values."};
  }
  const auto decoded = json::Document::parse(uplink.decoded);
  const auto normalized = json::Document::parse(uplink.normalized);
  return codec::decode_object(root_of(decoded), root_of(normalized), field_map_of(sensor).value_or(codec::FieldMap{}));
}

codec::Decoded run_decoder(const codec::Model* model, const storage::Sensor& sensor, const storage::Uplink& uplink) {
  if (model == nullptr) return decode_from_object(sensor, uplink);
  const auto& users_interval = sensor.decoding.sample_interval;
  return model->decode({uplink.port, uplink.payload, users_interval ? users_interval : sensor.reported_interval});
}

// A field map needs the decoded object, which is not kept of frames that the network's model has read.
const codec::Model* model_for(const storage::Sensor& sensor, const storage::Uplink& uplink) {
  if (uplink.payload.empty()) return nullptr;
  if (sensor.decoding.field_map && !has_decoded_object(uplink))
    return codec::find_model(sensor.network_model.value_or(""));
  return model_of(sensor);
}

// A sensor whose decoded objects give readings does not need a model just because a status frame gives none, or a
// frame comes before its decoded values do.
bool shows_need_of_model(const storage::Snapshot& snapshot, storage::SourceKey source, const storage::Uplink& uplink) {
  const auto newest = storage::readings::newest_time(snapshot, source);
  const bool nothing_to_read_it_with = !uplink.payload.empty() && !has_decoded_object(uplink);
  return !newest || (nothing_to_read_it_with && uplink.time - *newest > std::chrono::days{1});
}

}  // namespace

bool is_believable(Time time, Time now) {
  constexpr Time year_2000 = std::chrono::sys_days{std::chrono::year{2000} / 1 / 1};
  return time >= year_2000 && time <= now + std::chrono::days{1};
}

Result<const codec::Model*> parse_model(std::string_view name) {
  if (const codec::Model* model = codec::find_model(name)) return model;
  return invalid("{} is not a known model. Use {}.", quote(name), list_names(codec::models()));
}

const codec::Model* model_of(const storage::Sensor& sensor) {
  if (sensor.decoding.field_map) return nullptr;
  return codec::find_model(sensor.decoding.model.value_or(sensor.network_model.value_or("")));
}

std::optional<codec::FieldMap> field_map_of(const storage::Sensor& sensor) {
  if (!sensor.decoding.field_map) return std::nullopt;
  return codec::parse_field_map(Json::parse(*sensor.decoding.field_map)).value();
}

Outcome decode_uplink(const storage::Sensor& sensor, const storage::Uplink& uplink) {
  if (uplink.payload.empty() && !has_decoded_object(uplink)) return {.note = "The frame has no payload."};
  const codec::Model* model = model_for(sensor, uplink);
  codec::Decoded decoded = run_decoder(model, sensor, uplink);
  Outcome outcome{
      .note = std::move(decoded.note), .reported_interval = decoded.sample_interval, .from_bytes = model != nullptr};
  for (const codec::Sample& sample : decoded.samples) {
    const Time time = sample.time.value_or(uplink.time - sample.age.value_or(Seconds{}));
    if (is_believable(time, uplink.arrived_at)) {
      outcome.samples.push_back({{time, sample.values}, sample.tolerance});
    } else {
      outcome.set_aside.push_back(time);
    }
  }
  return outcome;
}

std::vector<Reading> store_outcome(storage::Transaction& tx, storage::Sensor& sensor, storage::SourceKey source,
                                   const storage::Uplink& uplink, const Outcome& outcome) {
  std::vector<Reading> readings;
  for (auto [reading, tolerance] : outcome.samples) {
    if (tolerance > Seconds{}) {
      reading.time = storage::readings::nearest(tx, source, reading.time, tolerance).value_or(reading.time);
    }
    readings.push_back(reading);
  }
  if (outcome.reported_interval) sensor.reported_interval = outcome.reported_interval;
  if (!readings.empty()) {
    sensor.needs_model = false;
  } else if (model_of(sensor) == nullptr && shows_need_of_model(tx, source, uplink)) {
    sensor.needs_model = true;
  }
  return storage::readings::add(tx, source, readings);
}

}  // namespace dewline::service
