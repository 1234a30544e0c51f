#include "service/ingest/decoding.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "core/codec/findings.hpp"
#include "core/downlink/gaps.hpp"
#include "core/json/json.hpp"
#include "storage/radio/downlinks.hpp"
#include "storage/series/readings.hpp"

namespace dewline::service {
namespace {

constexpr Seconds widest_record_tolerance = std::chrono::minutes{2};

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

// After a very long run with no measurement the sensor counts as broken, and so as silent. One whose climate has been
// impossible for that long may still give stray values, and must not pass for working.
bool has_ever_read(const storage::Snapshot& snapshot, storage::SourceKey source, bool needs_air) {
  const auto counts = [needs_air](const Reading& reading) {
    return needs_air ? codec::describes_air(reading.values) : reading.values.has_more_than_diagnostics();
  };
  for (const std::size_t limit : {8, 2000}) {
    const auto newest = storage::readings::of_source(snapshot, source, {}, limit, storage::Order::newest_first);
    if (std::ranges::any_of(newest, counts)) return true;
    if (newest.size() < limit) return false;
  }
  return !needs_air;
}

// For a frame with no measurement. A sensor that has measured before does not need a model just because of a status
// frame, or a frame that comes before its decoded values do. Nor does a new one whose first frames its model skips.
bool shows_need_of_model(const storage::Snapshot& snapshot, const storage::Sensor& sensor, storage::SourceKey source,
                         const storage::Uplink& uplink, const Outcome& outcome) {
  constexpr std::size_t most_status_frames = 2;
  const bool has_model = model_of(sensor) != nullptr;
  if (!outcome.set_aside.empty()) return false;
  if (has_ever_read(snapshot, source, outcome.has_impossible_air)) {
    const bool nothing_to_read_it_with = !has_model && !uplink.payload.empty() && !has_decoded_object(uplink);
    return nothing_to_read_it_with &&
           uplink.time - storage::readings::newest_time(snapshot, source).value() > std::chrono::days{1};
  }
  if (!has_model || !outcome.samples.empty() || outcome.has_impossible_air) return true;
  return !uplink.payload.empty() &&
         storage::uplinks::newest_frame_times(snapshot, sensor.key, most_status_frames + 1).size() > most_status_frames;
}

// A record may lack what the live frame had, such as the battery, but no value that both have may differ.
bool is_same_reading(const Measurements& record, const Measurements& stored) {
  const auto is_equal = [&](Quantity quantity) { return record.steps(quantity) == stored.steps(quantity); };
  const auto agrees = [&](const QuantityInfo& row) {
    return !record.has(row.quantity) || !stored.has(row.quantity) || is_equal(row.quantity);
  };
  return is_equal(Quantity::temperature) && is_equal(Quantity::leak) && std::ranges::all_of(quantities, agrees);
}

// A device's clock is some seconds from the network's, so a record of a reading that also came live is known by its
// values. A third of the interval keeps clear of the next reading, and a device may log more often than it reports.
Time time_of_record(const storage::Snapshot& snapshot, storage::SourceKey source, const Reading& record,
                    const Outcome& frame, Seconds interval) {
  for (const TimedSample& other : frame.samples) {
    if (other.is_record && other.reading.time != record.time)
      interval = std::min<Seconds>(interval, abs(other.reading.time - record.time));
  }
  const Seconds tolerance = std::min<Seconds>(interval / 3, widest_record_tolerance);
  auto near =
      storage::readings::of_source(snapshot, source, {record.time - tolerance, record.time + tolerance}, SIZE_MAX);
  std::erase_if(near, [&](const Reading& stored) { return !is_same_reading(record.values, stored.values); });
  const auto distance = [&](const Reading& stored) { return abs(stored.time - record.time); };
  return near.empty() ? record.time : std::ranges::min(near, {}, distance).time;
}

// A command that gives the time sets the clock back if it is delivered late. A frame's samples would then pass for
// repeats of the last frame's, so they are timed by their uplink, which follows the newest at once.
Seconds clock_setback(const storage::Snapshot& snapshot, const storage::Sensor& sensor, const storage::Uplink& uplink,
                      const Outcome& outcome) {
  std::optional<Time> newest;
  for (const TimedSample& sample : outcome.samples) {
    if (!sample.is_record) newest = std::max(newest, std::optional{sample.reading.time});
  }
  if (!newest || uplink.time - *newest <= downlink::clock_tolerance) return {};
  const auto gave_time = [&](const storage::Downlink& sent) {
    return sent.command.kind == downlink::Kind::set_clock && sent.created_at < uplink.time;
  };
  const auto commands = storage::downlinks::of_sensor(snapshot, sensor.key, uplink.time - downlink::reach);
  return std::ranges::any_of(commands, gave_time) ? uplink.time - *newest : Seconds{};
}

Seconds interval_of_uplinks(const storage::Snapshot& snapshot, storage::SensorKey sensor) {
  const auto sources = storage::sources::visible(snapshot, sensor);
  const auto live = std::ranges::find(sources, storage::SourceKind::uplinks, &storage::Source::kind);
  return (live == sources.end() ? std::nullopt : live->interval).value_or(std::chrono::minutes{1});
}

}  // namespace

bool Outcome::has_measurement() const {
  return !has_impossible_air && std::ranges::any_of(samples, [](const TimedSample& sample) {
    return sample.reading.values.has_more_than_diagnostics();
  });
}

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
  codec::Decoded decoded = codec::without_failed_reads(run_decoder(model, sensor, uplink));
  Outcome outcome{.note = std::move(decoded.note),
                  .reported_interval = decoded.sample_interval,
                  .from_bytes = model != nullptr,
                  .has_impossible_air = decoded.has_impossible_air,
                  .is_in_doubt = decoded.is_in_doubt,
                  .status = decoded.status};
  for (const codec::Sample& sample : decoded.samples) {
    const Time time = sample.time.value_or(uplink.time - sample.age.value_or(Seconds{}));
    // A device that lacks the time may still hold records from when it had it.
    const bool is_by_unset_clock = decoded.status.wants_time && uplink.time - time > std::chrono::years{1};
    if (is_believable(time, uplink.arrived_at) && !is_by_unset_clock) {
      outcome.samples.push_back({{time, sample.values}, sample.tolerance, sample.is_record});
    } else {
      outcome.set_aside.push_back(time);
    }
  }
  return outcome;
}

TimeRange times_looked_at(const Outcome& outcome) {
  if (!outcome.has_measurement()) return {};
  TimeRange times{latest_time, earliest_time};
  for (const auto& [reading, tolerance, is_record] : outcome.samples) {
    const Seconds reach = is_record ? widest_record_tolerance : tolerance;
    times = {std::min(times.from, reading.time - reach), std::max(times.to, reading.time + reach + Seconds{1})};
  }
  return times;
}

std::vector<Reading> store_outcome(storage::Transaction& tx, storage::Sensor& sensor, storage::SourceKey source,
                                   const storage::Uplink& uplink, const Outcome& outcome) {
  std::vector<Reading> readings;
  std::optional<Seconds> interval;
  const Seconds setback =
      outcome.status.is_timed_by_given_clock ? clock_setback(tx, sensor, uplink, outcome) : Seconds{};
  for (auto [reading, tolerance, is_record] : outcome.samples) {
    if (is_record) {
      if (!interval) interval = interval_of_uplinks(tx, sensor.key);
      reading.time = time_of_record(tx, source, reading, outcome, *interval);
    } else {
      reading.time += setback;
      if (tolerance > Seconds{})
        reading.time = storage::readings::nearest(tx, source, reading.time, tolerance).value_or(reading.time);
    }
    readings.push_back(reading);
  }
  if (outcome.reported_interval) sensor.reported_interval = outcome.reported_interval;
  sensor.needs_model =
      !outcome.has_measurement() && (sensor.needs_model || shows_need_of_model(tx, sensor, source, uplink, outcome));
  return storage::readings::add(tx, source, readings);
}

}  // namespace dewline::service
