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
      " AND state = 'visible' ORDER BY kind <> 'uplinks', key");
}

Source from_row(const Row& row) {
  SensorKey sensor{};
  Source source;
  std::string kind;
  row.read(sensor, source.key, kind, source.interval, source.revision);
  source.kind = static_cast<SourceKind>(std::ranges::find(kind_names, kind) - kind_names.begin());
  return source;
}

SourceKey create(Transaction& tx, SensorKey sensor, SourceKind kind, std::string_view state, Time now) {
  return select_value<SourceKey>(
             tx, "INSERT INTO source (sensor, kind, state, created_at) VALUES (?, ?, ?, ?) RETURNING key", sensor,
             name_of(kind), state, now)
      .value();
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
  auto& remembered = tx.connection().memo<LiveSources>().at(static_cast<std::size_t>(kind));
  if (const auto known = remembered.find(sensor); known != remembered.end()) return known->second;
  const auto found =
      select_value<SourceKey>(tx,
                              "SELECT key FROM source WHERE sensor = ? AND state = 'visible' AND kind = ? "
                              "AND (SELECT backlog FROM backlog_part part WHERE part.source = source.key) IS NULL",
                              sensor, name_of(kind));
  return remembered[sensor] = found ? *found : create(tx, sensor, kind, "visible", now);
}

SourceKey create_hidden(Transaction& tx, SensorKey sensor, SourceKind kind, Time now) {
  return create(tx, sensor, kind, "hidden", now);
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
