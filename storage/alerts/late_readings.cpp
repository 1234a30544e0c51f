#include "storage/alerts/late_readings.hpp"

#include "storage/db/sql.hpp"

namespace dewline::storage::late_readings {

void add(Transaction& tx, SensorKey sensor, TimeRange range, Time now) {
  execute_later(
      tx,
      "INSERT INTO late_readings AS was (sensor, from_time, to_time, first_arrived_at, last_arrived_at, version) "
      "VALUES (?, ?, ?, ?, ?, 1) ON CONFLICT (sensor) DO UPDATE SET "
      "from_time = CASE WHEN excluded.from_time < was.from_time THEN excluded.from_time ELSE was.from_time END, "
      "to_time = CASE WHEN excluded.to_time > was.to_time THEN excluded.to_time ELSE was.to_time END, "
      "last_arrived_at = excluded.last_arrived_at, version = was.version + 1",
      sensor, range.from, range.to, now, now);
}

std::vector<LateReadings> all(const Snapshot& snapshot) {
  const auto from_row = [](const Row& row) {
    LateReadings it;
    row.read(it.sensor, it.range.from, it.range.to, it.first_arrived_at, it.last_arrived_at, it.version);
    return it;
  };
  return select_all(snapshot, from_row,
                    "SELECT sensor, from_time, to_time, first_arrived_at, last_arrived_at, version FROM late_readings");
}

void remove(Transaction& tx, SensorKey sensor, std::int64_t version) {
  execute_later(tx, "DELETE FROM late_readings WHERE sensor = ? AND version = ?", sensor, version);
}

}  // namespace dewline::storage::late_readings
