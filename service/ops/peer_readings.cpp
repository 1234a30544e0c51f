#include "service/ops/peer_readings.hpp"

#include <algorithm>
#include <map>
#include <vector>

#include "core/base/varint.hpp"
#include "storage/db/postgres/peers.hpp"
#include "storage/site/sensor_groups.hpp"

namespace dewline::service {
namespace {

using Arrivals = std::map<storage::SensorKey, std::vector<Reading>>;

// A message is any number of these: the sensor, the time, and pairs of a quantity and its steps, after their count.
Bytes encode(storage::SensorKey sensor, const Reading& reading) {
  Bytes bytes;
  put_signed(bytes, static_cast<std::int64_t>(sensor));
  put_signed(bytes, to_unix(reading.time));
  put_unsigned(bytes, std::ranges::count_if(quantities, [&](auto& kind) { return reading.values.has(kind.quantity); }));
  for (const QuantityInfo& kind : quantities) {
    if (const auto steps = reading.values.steps(kind.quantity)) {
      put_unsigned(bytes, index_of(kind.quantity));
      put_signed(bytes, *steps);
    }
  }
  return bytes;
}

// Passes over the quantities that only a newer server knows.
void decode(ByteView message, Arrivals& arrivals) {
  for (VarintReader in{message}; !in.at_end();) {
    const storage::SensorKey sensor{in.next_signed()};
    Reading reading{from_unix(in.next_signed())};
    for (std::uint64_t left = in.next_unsigned(); left > 0 && !in.overran(); --left) {
      const std::uint64_t index = in.next_unsigned();
      const auto steps = static_cast<std::int32_t>(in.next_signed());
      if (index < quantities.size()) reading.values.restore_steps(quantities[index].quantity, steps);
    }
    if (in.overran() || reading.time < earliest_time || reading.time >= latest_time) return;
    arrivals[sensor].push_back(reading);
  }
}

}  // namespace

void tell_peers(storage::Transaction& tx, storage::SensorKey sensor, std::span<const Reading> readings) {
  for (const Reading& reading : readings) storage::postgres::send_with_commit(tx, encode(sensor, reading));
}

void announce_peer_readings(Context& context, std::span<const Bytes> messages) {
  Arrivals arrivals;
  for (const Bytes& message : messages) decode(message, arrivals);
  if (arrivals.empty()) return;
  std::vector<storage::SensorKey> keys(arrivals.size());
  std::ranges::transform(arrivals, keys.begin(), [](const auto& one) { return one.first; });
  const auto find = [&](const storage::Snapshot& snapshot) { return storage::sensors::find_each(snapshot, keys); };
  for (const storage::Sensor& sensor : context.database.read(find))
    context.readings_arrived.raise(sensor, arrivals.at(sensor.key));
}

}  // namespace dewline::service
