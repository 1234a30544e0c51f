#include "storage/series/sensor_clocks.hpp"

#include <algorithm>
#include <unordered_map>

#include "core/sensor/clocks.hpp"
#include "storage/db/sql.hpp"

namespace dewline::storage::sensor_clocks {
namespace {

constexpr std::int64_t count_that_runs_ahead = 2;

// Cached, so that an ordinary uplink needs no query.
struct State {
  std::int64_t ahead_count = 0;
  bool is_in_doubt = false;
};
using States = std::unordered_map<SensorKey, State>;

State& state_of(Transaction& tx, SensorKey sensor) {
  auto& states = tx.connection().memo<States>();
  if (const auto known = states.find(sensor); known != states.end()) return known->second;
  remember_later(tx, sensor);
  flush(tx);
  return states[sensor];
}

LastDate last_date_from(const Row& row) {
  LastDate last;
  row.read(last.sensor, last.time);
  return last;
}

}  // namespace

void remember_later(Transaction& tx, SensorKey sensor) {
  if (tx.connection().memo<States>().contains(sensor)) return;
  const auto keep = [&tx, sensor](const Row& row) {
    tx.connection().memo<States>()[sensor] = {row.get<std::int64_t>(0), row.get<std::optional<Time>>(1).has_value()};
  };
  select_later(tx, keep, "SELECT ahead_count, doubted_time FROM sensor WHERE key = ?", sensor);
}

void note(Transaction& tx, SensorKey sensor, Time dated, Time now) {
  std::int64_t& count = state_of(tx, sensor).ahead_count;
  if (count == 0 && !is_ahead(dated, now)) return;
  count = is_ahead(dated, now) ? std::min(count + 1, count_that_runs_ahead) : 0;
  execute_later(tx, "UPDATE sensor SET ahead_count = ?, ahead_time = ? WHERE key = ?", count,
                count > 0 ? std::optional{dated} : std::nullopt, sensor);
}

TimeRange horizon(const Snapshot& snapshot, SensorKey sensor, Time now) {
  const auto count = select_value<std::int64_t>(snapshot, "SELECT ahead_count FROM sensor WHERE key = ?", sensor);
  return count >= count_that_runs_ahead ? TimeRange{} : up_to(now);
}

std::vector<LastDate> running_ahead(const Snapshot& snapshot, Time now) {
  return select_all(snapshot, last_date_from,
                    "SELECT key, ahead_time FROM sensor WHERE ahead_count >= ? AND ahead_time >= ? AND retired = 0 "
                    "ORDER BY key",
                    count_that_runs_ahead, up_to(now).to);
}

std::vector<LastDate> in_doubt(const Snapshot& snapshot) {
  return select_all(snapshot, last_date_from, "SELECT key, doubted_time FROM sensor WHERE doubted_time IS NOT NULL");
}

bool is_in_doubt(Transaction& tx, SensorKey sensor) { return state_of(tx, sensor).is_in_doubt; }

void set_doubted_time(Transaction& tx, SensorKey sensor, std::optional<Time> time) {
  execute_later(tx, "UPDATE sensor SET doubted_time = ? WHERE key = ?", time, sensor);
  state_of(tx, sensor).is_in_doubt = time.has_value();
}

}  // namespace dewline::storage::sensor_clocks
