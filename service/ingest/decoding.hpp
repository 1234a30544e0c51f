// From a kept uplink to readings. Ingest, decoding again and the sensor's health all go this one way.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/codec/decoded_object.hpp"
#include "core/codec/models.hpp"
#include "storage/series/sources.hpp"
#include "storage/series/uplinks.hpp"
#include "storage/site/sensors.hpp"

namespace dewline::service {

// Clocks that were never set show 1970 or 1980, and broken ones run ahead.
bool is_believable(Time time, Time now);

Result<const codec::Model*> parse_model(std::string_view name);

// The user's model, or else the one that the network names. Null if the decoded object is read.
const codec::Model* model_of(const storage::Sensor& sensor);

std::optional<codec::FieldMap> field_map_of(const storage::Sensor& sensor);

struct TimedSample {
  Reading reading;
  Seconds tolerance;
  bool is_record = false;
};

struct Outcome {
  std::vector<TimedSample> samples;
  std::vector<Time> set_aside;  // the times of history records that are not believable
  std::string note;
  std::optional<Seconds> reported_interval;
  bool from_bytes = false;  // by a model's codec, rather than from the decoded object
  bool has_impossible_air = false;
  bool is_in_doubt = false;
  codec::DeviceStatus status;

  // More than a battery level, and not the stray values that a wrong model finds beside an impossible climate.
  bool has_measurement() const;
};

Outcome decode_uplink(const storage::Sensor& sensor, const storage::Uplink& uplink);

// Where `store_outcome` usually reads or adds readings.
TimeRange times_looked_at(const Outcome& outcome);

// Stores the outcome in `source`, and updates the interval and `needs_model` in `sensor`, which the caller must save.
// Returns the readings that brought something new.
std::vector<Reading> store_outcome(storage::Transaction& tx, storage::Sensor& sensor, storage::SourceKey source,
                                   const storage::Uplink& uplink, const Outcome& outcome);

}  // namespace dewline::service
