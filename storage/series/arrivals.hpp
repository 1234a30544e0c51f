// Live messages, told to the writer before they are stored. Where a statement costs a round trip, it can then read what
// a whole group of them needs at once, and lock only their sensors.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "storage/db/database.hpp"
#include "storage/series/uplinks.hpp"
#include "storage/site/sensors.hpp"

namespace dewline::storage {

struct Arrival {
  std::string sensor_id;
  Time now;
  std::size_t max_sensors = 0;
  std::optional<Uplink> uplink;  // empty for posted readings

  // The times among which storing it looks at the sensor's readings. Empty if it brings none, and so makes no sensor.
  std::function<TimeRange(const Sensor&)> times;
};

// A `Database::Job` that may run beside those of other servers. It changes nothing but its arrivals' sensors' own rows,
// and cached results.
struct ConcurrentJob {
  std::vector<Arrival> arrivals;
  Database::Job store;

  Result<> operator()(Transaction& tx) const { return store(tx); }
};

// Fills the stores' memos in a fixed number of statements, and creates the sensors and sources that storing would.
// Whatever it does not foresee, the stores still ask for.
void read_ahead(Transaction& tx, std::span<const Arrival* const> arrivals);

}  // namespace dewline::storage
