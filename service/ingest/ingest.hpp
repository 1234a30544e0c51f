// Everything that arrives live comes in here, whether by webhook, MQTT or backfill.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/uplink/event.hpp"
#include "service/context.hpp"

namespace dewline::service {

// Drops repeats, keeps the uplinks, and stores their readings. An unknown sensor is created, up to their limit.
// Returns how many of the events were new.
Result<std::size_t> ingest(Context& context, storage::Transaction& tx, const std::vector<uplink::Event>& events);

struct PostedReading {
  std::string sensor_id;
  Reading reading;
};

struct PostedCounts {
  std::size_t stored = 0;
  std::size_t duplicates = 0;  // brought nothing that an earlier post had not
};

// Unknown sensors are created, up to their limit.
Result<PostedCounts> post_readings(Context& context, storage::Transaction& tx,
                                   const std::vector<PostedReading>& posted);

}  // namespace dewline::service
