#include "storage/site/sensors.hpp"

#include "core/base/text_map.hpp"
#include "storage/db/sql.hpp"
#include "storage/db/survey.hpp"
#include "storage/series/cache.hpp"
#include "storage/site/sensor_addresses.hpp"
#include "storage/site/sensor_groups.hpp"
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
  if (recall(tx, id) != nullptr || count(tx) < max_count) return {};
  return one_too_many(id, max_count);
}

Result<> check_room_for_new(const Snapshot& snapshot, std::span<const std::string> ids, std::size_t max_count) {
  const std::size_t room = max_count - std::min(max_count, count(snapshot));
  if (ids.size() <= room) return {};
  return one_too_many(ids[room], max_count);
}

std::vector<Sensor> find_each(const Snapshot& snapshot, std::span<const SensorKey> keys) {
  static const std::string sql = select("WHERE key = ?");
  std::vector<Sensor> found;
  const Connection::OnRow keep = [&](const Row& row) { found.push_back(from_row(row)); };
  for (const SensorKey key : keys) select_later(snapshot, keep, sql, key);
  flush(snapshot);
  return found;
}

const Sensor* remembered(Transaction& tx, std::string_view id) {
  const auto& all_known = tx.connection().memo<SensorsById>();
  const auto known = all_known.find(id);
  return known == all_known.end() ? nullptr : &known->second.sensor;
}

void remember_later(Transaction& tx, std::string_view id) {
  static const std::string sql = select("WHERE id = ?");
  const auto keep = [&tx](const Row& row) {
    Known known = known_from_row(row);
    tx.connection().memo<SensorsById>().try_emplace(std::string{known.sensor.id}, std::move(known));
  };
  if (remembered(tx, id) == nullptr) select_later(tx, keep, sql, id);
}

const Sensor* recall(Transaction& tx, std::string_view id) {
  if (const Sensor* known = remembered(tx, id)) return known;
  remember_later(tx, id);
  flush(tx);
  return remembered(tx, id);
}

void create_later(Transaction& tx, std::string_view id, Time now) {
  execute_later(tx, "INSERT INTO sensor (id, created_at) VALUES (?, ?)", id, now);
}

Sensor find_or_create(Transaction& tx, std::string_view id, Time now) {
  if (const Sensor* found = recall(tx, id)) return *found;
  create_later(tx, id, now);
  return *recall(tx, id);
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
  auto& all_known = tx.connection().memo<SensorsById>();
  const auto known = all_known.find(sensor.id);
  if (known != all_known.end() && known->second.address == address) return;
  execute_later(tx, "UPDATE sensor SET address_server = ?, address_application = ?, address_device = ? WHERE key = ?",
                address.server, address.application, address.device, sensor.key);
  if (known != all_known.end()) known->second.address = address;
}

void update(Transaction& tx, const Sensor& sensor) {
  const Sensor& s = sensor;
  execute_later(tx,
                "UPDATE sensor SET name = ?, model = ?, field_map = ?, sample_interval_s = ?, probe_on_cold_spot = ?, "
                "temperature_accuracy_k = ?, rh_accuracy_pct = ?, retired = ?, network_name = ?, network_model = ?, "
                "reported_interval_s = ?, needs_model = ?, needs_decoding = ?, pruned_until = ? WHERE key = ?",
                s.name, s.decoding.model, s.decoding.field_map, s.decoding.sample_interval, s.probe_on_cold_spot,
                s.temperature_accuracy_k, s.rh_accuracy_pct, s.retired, s.network_name, s.network_model,
                s.reported_interval, s.needs_model, s.needs_decoding, s.pruned_until, s.key);
  auto& all_known = tx.connection().memo<SensorsById>();
  if (const auto known = all_known.find(s.id); known != all_known.end() && known->second.sensor.key == s.key)
    known->second.sensor = s;
}

void remove(Transaction& tx, SensorKey key) {
  execute(tx, "UPDATE source SET state = 'discarded' WHERE sensor = ?", key);
  execute(tx, "INSERT INTO deleted_sensor (key) VALUES (?)", key);
  execute(tx, "DELETE FROM sensor WHERE key = ?", key);
  cache::forget(tx, {.sensor = key});
  tx.connection().forget();
}

}  // namespace dewline::storage::sensors
