// Everything that arrives live comes in here, whether by webhook, MQTT or backfill.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "core/uplink/event.hpp"
#include "service/context.hpp"

namespace dewline::service {

// Drops repeats, keeps the uplinks, and stores their readings. An unknown sensor is created, up to their limit.
// Returns how many of the events were new.
Result<std::size_t> ingest(Context& context, storage::Transaction& tx, const std::vector<uplink::Event>& events);

// The same in a group with other such writes, which on PostgreSQL share their statements and lock only their sensors.
// `done` is called as by `Database::write_later`.
void ingest_later(Context& context, std::vector<uplink::Event> events, std::function<void(Result<>)> done);

// Raises `readings_arrived`, here and on the other servers, once the transaction is on disk.
void announce(Context& context, storage::Transaction& tx, const storage::Sensor& sensor, std::vector<Reading> readings);

struct PostedReading {
  std::string sensor_id;
  Reading reading;
};

using ReadingsBySensor = std::map<std::string, std::vector<Reading>>;
ReadingsBySensor by_sensor(const std::vector<PostedReading>& posted);

struct PostedCounts {
  std::size_t stored = 0;
  std::size_t duplicates = 0;    // brought nothing that an earlier post had not
  std::size_t failed_reads = 0;  // their temperature and RH were left out
};

// Unknown sensors are created, up to their limit.
Result<PostedCounts> post_readings(Context& context, storage::Transaction& tx,
                                   const std::vector<PostedReading>& posted);

// As `ingest_later`.
void post_readings_later(Context& context, std::vector<PostedReading> posted,
                         std::function<void(Result<PostedCounts>)> done);

}  // namespace dewline::service
