#include "storage/series/sources.hpp"

#include <algorithm>
#include <unordered_map>

#include "storage/db/sql.hpp"
#include "storage/db/survey.hpp"

namespace dewline::storage::sources {
namespace {

constexpr std::array<std::string_view, 3> kind_names{"uplinks", "posted", "import"};

using LiveSources = std::array<std::unordered_map<SensorKey, SourceKey>, kind_names.size()>;

std::string_view name_of(SourceKind kind) { return kind_names.at(static_cast<std::size_t>(kind)); }

std::string select_visible(std::string_view condition) {
  return std::string{"SELECT sensor, key, kind, interval_s, revision FROM source WHERE "}.append(condition).append(
      " AND state = 'visible' ORDER BY sensor, kind <> 'uplinks', key");
}

Source from_row(const Row& row) {
  SensorKey sensor{};
  Source source;
  std::string kind;
  row.read(sensor, source.key, kind, source.interval, source.revision);
  source.kind = static_cast<SourceKind>(std::ranges::find(kind_names, kind) - kind_names.begin());
  return source;
}

constexpr std::string_view insert_sql = "INSERT INTO source (sensor, kind, state, created_at) VALUES (?, ?, ?, ?)";

auto& live_sources(Transaction& tx, SourceKind kind) {
  return tx.connection().memo<LiveSources>().at(static_cast<std::size_t>(kind));
}

}  // namespace

std::vector<Source> visible(const Snapshot& snapshot, SensorKey sensor) {
  static const std::string sql = select_visible("sensor = ?");
  const auto by_sensor = [](const Snapshot& plain) {
    const auto with_sensor = [](const Row& row) { return std::pair{row.get<SensorKey>(0), from_row(row)}; };
    return Groups{select_all(plain, with_sensor, select_visible("TRUE"))};
  };
  if (const auto* whole = Survey::once(snapshot, by_sensor)) return whole->of(sensor);
  return select_all(snapshot, from_row, sql, sensor);
}

SourceKey live(Transaction& tx, SensorKey sensor, SourceKind kind, Time now) {
  const auto& remembered = live_sources(tx, kind);
  if (const auto known = remembered.find(sensor); known != remembered.end()) return known->second;
  remember_live_later(tx, sensor, kind);
  flush(tx);
  create_live_later(tx, sensor, kind, now);
  remember_live_later(tx, sensor, kind);
  flush(tx);
  return remembered.at(sensor);
}

void remember_live_later(Transaction& tx, SensorKey sensor, SourceKind kind) {
  if (live_sources(tx, kind).contains(sensor)) return;
  const auto keep = [&tx, sensor, kind](const Row& row) { live_sources(tx, kind)[sensor] = row.get<SourceKey>(0); };
  select_later(tx, keep,
               "SELECT key FROM source WHERE sensor = ? AND state = 'visible' AND kind = ? "
               "AND (SELECT backlog FROM backlog_part part WHERE part.source = source.key) IS NULL",
               sensor, name_of(kind));
}

void create_live_later(Transaction& tx, SensorKey sensor, SourceKind kind, Time now) {
  if (!live_sources(tx, kind).contains(sensor)) execute_later(tx, insert_sql, sensor, name_of(kind), "visible", now);
}

SourceKey create_hidden(Transaction& tx, SensorKey sensor, SourceKind kind, Time now) {
  static const std::string sql = std::string{insert_sql} + " RETURNING key";
  return select_value<SourceKey>(tx, sql, sensor, name_of(kind), "hidden", now).value();
}

bool is_hidden(const Snapshot& snapshot, SourceKey source) {
  return select_value<std::string>(snapshot, "SELECT state FROM source WHERE key = ?", source) == "hidden";
}

bool show(Transaction& tx, SourceKey source) {
  return execute(tx, "UPDATE source SET state = 'visible' WHERE key = ? AND state = 'hidden'", source) > 0;
}

void revise(Transaction& tx, SourceKey source) {
  execute(tx, "UPDATE source SET revision = revision + 1 WHERE key = ?", source);
}

void discard(Transaction& tx, SourceKey source) {
  execute(tx, "UPDATE source SET state = 'discarded' WHERE key = ?", source);
  tx.connection().memo<LiveSources>() = {};
}

}  // namespace dewline::storage::sources
