#include "storage/site/sensors.hpp"

#include "core/base/text_map.hpp"
#include "storage/db/sql.hpp"
#include "storage/db/survey.hpp"
#include "storage/series/cache.hpp"
#include "storage/site/sensor_addresses.hpp"
#include "storage/site/sensor_limit.hpp"

namespace dewline::storage::sensors {
namespace {

struct Known {
  Sensor sensor;
  std::optional<downlink::Address> address;
};
using SensorsById = TextMap<Known>;

std::string select(std::string_view rest) {
  return std::string{
      "SELECT key, id, created_at, name, model, field_map, sample_interval_s, probe_on_cold_spot, "
      "temperature_accuracy_k, rh_accuracy_pct, retired, network_name, network_model, reported_interval_s, "
      "needs_model, needs_decoding, pruned_until, address_server, address_application, address_device FROM sensor "}
      .append(rest);
}

Sensor from_row(const Row& row) {
  Sensor s;
  row.read(s.key, s.id, s.created_at, s.name, s.decoding.model, s.decoding.field_map, s.decoding.sample_interval,
           s.probe_on_cold_spot, s.temperature_accuracy_k, s.rh_accuracy_pct, s.retired, s.network_name,
           s.network_model, s.reported_interval, s.needs_model, s.needs_decoding, s.pruned_until);
  return s;
}

Known known_from_row(const Row& row) {
  constexpr int first = 17;  // the address follows what `from_row` reads
  const auto server = row.get<std::optional<downlink::Server>>(first);
  if (!server) return {from_row(row)};
  return {from_row(row),
          downlink::address_of(*server, row.get<std::string>(first + 1), row.get<std::string>(first + 2))};
}

std::optional<Known> find_known(const Snapshot& snapshot, std::string_view id) {
  static const std::string sql = select("WHERE id = ?");
  return select_one(snapshot, known_from_row, sql, id);
}

Failure one_too_many(std::string_view id, std::size_t max_count) {
  return fail(
      ErrorKind::conflict,
      "The sensor {} is new, and the limit of {} sensors is reached. Delete those that you do not need, or raise "
      "the setting max_sensors.",
      id, max_count);
}

}  // namespace

std::vector<Sensor> all(const Snapshot& snapshot) { return select_all(snapshot, from_row, select("ORDER BY id")); }

std::optional<Sensor> find(const Snapshot& snapshot, std::string_view id) {
  static const std::string sql = select("WHERE id = ?");
  const auto by_id = [](const Snapshot& plain) { return Groups<std::string, Sensor>{all(plain), &Sensor::id}; };
  if (const auto* whole = Survey::once(snapshot, by_id)) return whole->first_of(std::string{id});
  return select_one(snapshot, from_row, sql, id);
}

std::optional<Sensor> find(const Snapshot& snapshot, SensorKey key) {
  const auto by_key = [](const Snapshot& plain) { return Groups<SensorKey, Sensor>{all(plain), &Sensor::key}; };
  if (const auto* whole = Survey::once(snapshot, by_key)) return whole->first_of(key);
  return select_one(snapshot, from_row, select("WHERE key = ?"), key);
}

std::vector<SensorKey> needing_decoding(const Snapshot& snapshot) {
  return select_all(snapshot, only_column<SensorKey>, "SELECT key FROM sensor WHERE needs_decoding = 1");
}

std::size_t count(const Snapshot& snapshot) {
  return select_value<std::size_t>(snapshot, "SELECT count(*) FROM sensor").value();
}

Result<> check_room_for(Transaction& tx, std::string_view id, std::size_t max_count) {
  if (tx.connection().memo<SensorsById>().contains(id) || find(tx, id) || count(tx) < max_count) return {};
  return one_too_many(id, max_count);
}

Result<> check_room_for_new(const Snapshot& snapshot, std::span<const std::string> ids, std::size_t max_count) {
  const std::size_t room = max_count - std::min(max_count, count(snapshot));
  if (ids.size() <= room) return {};
  return one_too_many(ids[room], max_count);
}

Sensor find_or_create(Transaction& tx, std::string_view id, Time now) {
  auto& remembered = tx.connection().memo<SensorsById>();
  if (const auto known = remembered.find(id); known != remembered.end()) return known->second.sensor;
  auto found = find_known(tx, id);
  if (!found) {
    execute(tx, "INSERT INTO sensor (id, created_at) VALUES (?, ?)", id, now);
    found = find_known(tx, id);
  }
  return (remembered[std::string{id}] = found.value()).sensor;
}

std::optional<downlink::Address> address_of(const Snapshot& snapshot, const Sensor& sensor) {
  return select_one(snapshot, known_from_row, select("WHERE key = ?"), sensor.key).value_or(Known{}).address;
}

std::vector<SensorKey> at_address(const Snapshot& snapshot, const downlink::Address& address) {
  return select_all(
      snapshot, only_column<SensorKey>,
      "SELECT key FROM sensor WHERE address_server = ? AND address_application = ? AND address_device = ?",
      address.server, address.application, address.device);
}

void note_address(Transaction& tx, const Sensor& sensor, const downlink::Address& address) {
  auto& remembered = tx.connection().memo<SensorsById>();
  const auto known = remembered.find(sensor.id);
  if (known != remembered.end() && known->second.address == address) return;
  execute(tx, "UPDATE sensor SET address_server = ?, address_application = ?, address_device = ? WHERE key = ?",
          address.server, address.application, address.device, sensor.key);
  if (known != remembered.end()) known->second.address = address;
}

void update(Transaction& tx, const Sensor& sensor) {
  const Sensor& s = sensor;
  execute(tx,
          "UPDATE sensor SET name = ?, model = ?, field_map = ?, sample_interval_s = ?, probe_on_cold_spot = ?, "
          "temperature_accuracy_k = ?, rh_accuracy_pct = ?, retired = ?, network_name = ?, network_model = ?, "
          "reported_interval_s = ?, needs_model = ?, needs_decoding = ?, pruned_until = ? WHERE key = ?",
          s.name, s.decoding.model, s.decoding.field_map, s.decoding.sample_interval, s.probe_on_cold_spot,
          s.temperature_accuracy_k, s.rh_accuracy_pct, s.retired, s.network_name, s.network_model, s.reported_interval,
          s.needs_model, s.needs_decoding, s.pruned_until, s.key);
  tx.connection().memo<SensorsById>().erase(s.id);
}

void remove(Transaction& tx, SensorKey key) {
  execute(tx, "UPDATE source SET state = 'discarded' WHERE sensor = ?", key);
  execute(tx, "INSERT INTO deleted_sensor (key) VALUES (?)", key);
  execute(tx, "DELETE FROM sensor WHERE key = ?", key);
  cache::forget(tx, {.sensor = key});
  tx.connection().forget();
}

}  // namespace dewline::storage::sensors
