#include "storage/series/uplinks.hpp"

#include <algorithm>
#include <unordered_map>

#include "core/base/stop.hpp"
#include "storage/series/calendar.hpp"

namespace dewline::storage::uplinks {
namespace {

constexpr std::array<std::string_view, 3> kind_names{"frame", "join", "status"};

std::string_view name_of(Uplink::Kind kind) { return kind_names.at(static_cast<std::size_t>(kind)); }

std::string select(std::string_view rest) {
  return std::string{
      "SELECT key, kind, time, arrived_at, port, counter, payload, decoded, normalized, rssi_dbm, snr_db, "
      "gateway, battery_pct, doubted_time, other_gateways, spreading_factor, bandwidth_khz FROM uplink "}
      .append(rest);
}

Uplink from_row(const Row& row) {
  Uplink u;
  std::string kind;
  downlink::Modulation modulation{};
  row.read(u.key, kind, u.time, u.arrived_at, u.port, u.counter, u.payload, u.decoded, u.normalized, u.radio.rssi_dbm,
           u.radio.snr_db, u.radio.gateway, u.battery_pct, u.doubted_time, u.radio.other_gateways,
           modulation.spreading_factor, modulation.bandwidth_khz);
  if (modulation.spreading_factor != 0) u.modulation = modulation;
  u.kind = static_cast<Uplink::Kind>(std::ranges::find(kind_names, kind) - kind_names.begin());
  return u;
}

// A summary of a sensor's newest uplinks, which shows without a query that most arrivals are not duplicates.
struct Newest {
  Time time = earliest_time;
  std::optional<std::uint32_t> counter;
  Time others_until = earliest_time;  // no other uplink is later

  void note(const Uplink& uplink) {
    others_until = std::max(others_until, std::min(time, uplink.time));
    if (uplink.time <= time) return;
    time = uplink.time;
    counter = uplink.counter;
  }
};

// What `find_original` would answer for one uplink.
struct LookUp {
  Uplink::Kind kind;
  Time time;
  std::optional<std::uint32_t> counter;
  Bytes payload;
  std::optional<Uplink> original;

  bool is_for(const Uplink& u) const {
    return kind == u.kind && time == u.time && counter == u.counter && payload == u.payload;
  }
};

// What is cached of each sensor for which this connection has added an uplink, or is about to.
struct Known {
  std::optional<Day> listed_day;  // in the directory
  std::optional<Newest> newest;
  std::vector<LookUp> look_ups;
};
using KnownSensors = std::unordered_map<SensorKey, Known>;

Known* known_of(const Snapshot& snapshot, SensorKey sensor) {
  auto& sensors = snapshot.connection().memo<KnownSensors>();
  const auto known = sensors.find(sensor);
  return known == sensors.end() ? nullptr : &known->second;
}

// The summary is loaded only at a sensor's second uplink, since another process's write may clear the cache before
// then.
bool surely_has_none_since(const Snapshot& snapshot, SensorKey sensor, std::optional<Newest>& newest, Time first,
                           std::optional<std::uint32_t> counter) {
  if (!newest) {
    const auto last_two = between(snapshot, sensor, {}, 2, Order::newest_first);
    newest = Newest{};
    for (const Uplink& kept : last_two) newest->note(kept);
  }
  return newest->others_until < first && (newest->time < first || newest->counter != counter);
}

const OrderedSql& days_sql() {
  static const OrderedSql sql{
      "SELECT day FROM uplink_day WHERE sensor = ? AND day BETWEEN ? AND ? ORDER BY day {0} LIMIT ?"};
  return sql;
}

void remove_day_if_empty(Transaction& tx, SensorKey sensor, Day day) {
  static const std::string sql = fmt::format(
      "DELETE FROM uplink_day WHERE sensor = ? AND day = ? AND NOT EXISTS (SELECT 1 FROM uplink WHERE {} AND sensor = "
      "?)",
      within_day);
  execute_later(tx, sql, sensor, day, day, sensor);
  tx.connection().memo<KnownSensors>().erase(sensor);
}

Seconds repeat_window(const Uplink& uplink) { return uplink.counter ? std::chrono::minutes{10} : Seconds{}; }

void list_day(Transaction& tx, SensorKey sensor, Day day) {
  execute_later(tx, "INSERT INTO uplink_day (sensor, day) VALUES (?, ?) ON CONFLICT DO NOTHING", sensor, day);
}

void select_original_later(const Snapshot& snapshot, SensorKey sensor, const Uplink& uplink,
                           const Connection::OnRow& on_row) {
  static const std::string sql = select(
      "WHERE hour = ? AND sensor = ? AND time BETWEEN ? AND ? AND counter IS NOT DISTINCT FROM ? AND kind = ? "
      "AND payload = ? LIMIT 1");
  const Time first = uplink.time - repeat_window(uplink);
  const Time last = uplink.time + repeat_window(uplink);
  for (std::int64_t hour = hour_of(first); hour <= hour_of(last); ++hour)
    select_later(snapshot, on_row, sql, hour, sensor, first, last, uplink.counter, name_of(uplink.kind),
                 uplink.payload);
}

void keep_first(std::optional<Uplink>& original, const Row& row) {
  if (!original) original = from_row(row);
}

// Those whose answer may be this uplink.
void drop_look_ups(Known& known, const Uplink& changed) {
  std::erase_if(known.look_ups, [&](const LookUp& one) {
    return one.counter == changed.counter && abs(one.time - changed.time) <= repeat_window(changed);
  });
}

}  // namespace

std::optional<Uplink> find_original(const Snapshot& snapshot, SensorKey sensor, const Uplink& uplink) {
  if (Known* known = known_of(snapshot, sensor)) {
    for (const LookUp& look_up : known->look_ups) {
      if (look_up.is_for(uplink)) return look_up.original;
    }
    const Time first = uplink.time - repeat_window(uplink);
    if (surely_has_none_since(snapshot, sensor, known->newest, first, uplink.counter)) return std::nullopt;
  }
  std::optional<Uplink> original;
  select_original_later(snapshot, sensor, uplink, [&original](const Row& row) { keep_first(original, row); });
  flush(snapshot);
  return original;
}

void remember_original_later(Transaction& tx, SensorKey sensor, const Uplink& uplink) {
  auto& look_ups = tx.connection().memo<KnownSensors>()[sensor].look_ups;
  look_ups.push_back({uplink.kind, uplink.time, uplink.counter, uplink.payload});
  select_original_later(tx, sensor, uplink, [&look_ups, at = look_ups.size() - 1](const Row& row) {
    keep_first(look_ups[at].original, row);
  });
}

void remember_none(Transaction& tx, SensorKey sensor) {
  tx.connection().memo<KnownSensors>()[sensor].newest = Newest{};
}

bool has_any(const Snapshot& snapshot, SensorKey sensor) {
  if (const Known* known = known_of(snapshot, sensor); known != nullptr && known->newest)
    return known->newest->time != earliest_time;
  return !between(snapshot, sensor, {}, 1).empty();
}

std::optional<Uplink> find_doubted_original(const Snapshot& snapshot, SensorKey sensor, const Uplink& uplink) {
  static const std::string sql = select(
      "WHERE sensor = ? AND doubted_time BETWEEN ? AND ? AND counter IS NOT DISTINCT FROM ? AND kind = ? "
      "AND payload = ? LIMIT 1");
  const Time time = uplink.doubted_time.value_or(uplink.time);
  const Seconds window = repeat_window(uplink);
  return select_one(snapshot, from_row, sql, sensor, time - window, time + window, uplink.counter, name_of(uplink.kind),
                    uplink.payload);
}

void add(Transaction& tx, SensorKey sensor, const Uplink& uplink) {
  const Uplink& u = uplink;
  const auto modulation = u.modulation.value_or(downlink::Modulation{});
  execute_later(
      tx,
      "INSERT INTO uplink (hour, sensor, kind, time, arrived_at, port, counter, payload, decoded, normalized, "
      "rssi_dbm, snr_db, gateway, battery_pct, doubted_time, other_gateways, spreading_factor, bandwidth_khz) "
      "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
      hour_of(u.time), sensor, name_of(u.kind), u.time, u.arrived_at, u.port, u.counter, u.payload, u.decoded,
      u.normalized, u.radio.rssi_dbm, u.radio.snr_db, u.radio.gateway, u.battery_pct, u.doubted_time,
      u.radio.other_gateways, modulation.spreading_factor, modulation.bandwidth_khz);
  const Day day = day_of(u.time);
  Known& known = tx.connection().memo<KnownSensors>()[sensor];
  if (known.newest) known.newest->note(uplink);
  drop_look_ups(known, uplink);
  if (std::exchange(known.listed_day, day) != day) list_day(tx, sensor, day);
}

void amend(Transaction& tx, SensorKey sensor, const Uplink& uplink) {
  if (Known* known = known_of(tx, sensor)) drop_look_ups(*known, uplink);
  execute_later(
      tx,
      "UPDATE uplink SET decoded = ?, normalized = ?, rssi_dbm = ?, snr_db = ?, gateway = ?, other_gateways = ?, "
      "battery_pct = ? WHERE key = ?",
      uplink.decoded, uplink.normalized, uplink.radio.rssi_dbm, uplink.radio.snr_db, uplink.radio.gateway,
      uplink.radio.other_gateways, uplink.battery_pct, uplink.key);
}

std::vector<Uplink> between(const Snapshot& snapshot, SensorKey sensor, TimeRange range, std::size_t limit,
                            Order order) {
  static const OrderedSql sql{select(fmt::format(
      "WHERE {} AND sensor = ? AND time >= ? AND time < ? ORDER BY hour {{0}}, time {{0}}, key {{0}} LIMIT ?",
      within_day))};
  throw_if_stopped();
  std::vector<Uplink> found;
  for_each_day(snapshot, days_sql(), sensor, range, order, [&](Day day) {
    auto rows =
        select_all(snapshot, from_row, sql[order], day, sensor, range.from, range.to, row_limit(limit - found.size()));
    std::ranges::move(rows, std::back_inserter(found));
    return found.size() < limit;
  });
  return found;
}

std::vector<Time> newest_frame_times(const Snapshot& snapshot, SensorKey sensor, std::size_t limit, TimeRange range) {
  static const std::string sql = fmt::format(
      "SELECT time FROM uplink WHERE {} AND sensor = ? AND time >= ? AND time < ? AND kind = 'frame' "
      "ORDER BY hour DESC, time DESC LIMIT ?",
      within_day);
  std::vector<Time> found;
  for_each_day(snapshot, days_sql(), sensor, range, Order::newest_first, [&](Day day) {
    const auto times = select_all(snapshot, only_column<Time>, sql, day, sensor, range.from, range.to,
                                  row_limit(limit - found.size()));
    found.insert(found.end(), times.begin(), times.end());
    return found.size() < limit;
  });
  return found;
}

std::vector<Uplink> in_doubt(const Snapshot& snapshot, SensorKey sensor, std::size_t limit) {
  static const std::string sql = select("WHERE sensor = ? AND doubted_time IS NOT NULL LIMIT ?");
  return select_all(snapshot, from_row, sql, sensor, row_limit(limit));
}

void accept_doubted_time(Transaction& tx, SensorKey sensor, const Uplink& uplink) {
  const Time time = uplink.doubted_time.value();
  execute(tx, "UPDATE uplink SET hour = ?, time = ?, arrived_at = ?, doubted_time = NULL WHERE key = ?", hour_of(time),
          time, time, uplink.key);
  list_day(tx, sensor, day_of(time));
  remove_day_if_empty(tx, sensor, day_of(uplink.time));
}

void reject_doubted_time(Transaction& tx, const Uplink& uplink) {
  execute(tx, "UPDATE uplink SET doubted_time = NULL WHERE key = ?", uplink.key);
}

std::vector<UplinkKey> frames_of(const Snapshot& snapshot, SensorKey sensor) {
  static const std::string sql =
      fmt::format("SELECT key FROM uplink WHERE {} AND sensor = ? AND kind = 'frame'", within_day);
  std::vector<UplinkKey> found;
  for_each_day(snapshot, days_sql(), sensor, {}, Order::oldest_first, [&](Day day) {
    std::ranges::copy(select_all(snapshot, only_column<UplinkKey>, sql, day, sensor), std::back_inserter(found));
    return true;
  });
  std::ranges::sort(found);
  return found;
}

UplinkKey last_key(const Snapshot& snapshot) {
  return select_value<UplinkKey>(snapshot, "SELECT max(key) FROM uplink").value_or(UplinkKey{});
}

std::vector<UplinkKey> frames_after(const Snapshot& snapshot, SensorKey sensor, UplinkKey last) {
  return select_all(snapshot, only_column<UplinkKey>,
                    "SELECT key FROM uplink WHERE key > ? AND sensor = ? AND kind = 'frame' ORDER BY key", last,
                    sensor);
}

bool remove_some(Transaction& tx, SensorKey sensor) {
  static const std::string sql = fmt::format("DELETE FROM uplink WHERE {} AND sensor = ?", within_day);
  const auto day = select_value<Day>(tx, "SELECT min(day) FROM uplink_day WHERE sensor = ?", sensor);
  if (!day) return false;
  execute(tx, sql, *day, sensor);
  remove_day_if_empty(tx, sensor, *day);
  return true;
}

std::optional<UplinkKey> prune_some(Transaction& tx, UplinkKey after, Time arrived_before) {
  constexpr std::int64_t rows_per_step = 500;
  struct Candidate {
    UplinkKey key;
    SensorKey sensor;
    Time time;
    Time arrived_at;
    bool is_needed;
  };
  const auto candidate_from = [](const Row& row) {
    Candidate c{};
    row.read(c.key, c.sensor, c.time, c.arrived_at, c.is_needed);
    return c;
  };
  const auto candidates =
      select_all(tx, candidate_from,
                 "SELECT key, sensor, time, arrived_at, "
                 "(SELECT count(*) FROM sensor WHERE key = uplink.sensor AND needs_model + needs_decoding > 0) + "
                 "(SELECT count(*) FROM source WHERE sensor = uplink.sensor AND state = 'hidden' AND kind = 'uplinks') "
                 "FROM uplink WHERE key > ? ORDER BY key LIMIT ?",
                 after, rows_per_step);
  bool any_was_old = false;
  for (const Candidate& candidate : candidates) {
    if (candidate.arrived_at >= arrived_before) continue;
    any_was_old = true;
    if (candidate.is_needed) continue;
    execute_later(tx, "DELETE FROM uplink WHERE key = ?", candidate.key);
    remove_day_if_empty(tx, candidate.sensor, day_of(candidate.time));
    // No reading is believed that is more than a day ahead of its uplink's arrival.
    const Time until = candidate.arrived_at + std::chrono::days{1} + Seconds{1};
    execute_later(tx, "UPDATE sensor SET pruned_until = ? WHERE key = ? AND coalesce(pruned_until, 0) < ?", until,
                  candidate.sensor, until);
  }
  if (!any_was_old) return std::nullopt;
  tx.connection().forget();
  return candidates.back().key;
}

std::optional<Uplink> find(const Snapshot& snapshot, UplinkKey key) {
  static const std::string sql = select("WHERE key = ?");
  return select_one(snapshot, from_row, sql, key);
}

}  // namespace dewline::storage::uplinks
