#include "storage/series/backlogs.hpp"

#include "storage/db/sql.hpp"
#include "storage/series/blocks.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/revisions.hpp"
#include "storage/series/sensor_clocks.hpp"
#include "storage/series/sources.hpp"

namespace dewline::storage::backlogs {
namespace {

struct Memo {
  bool has_none_to_merge = false;
};

}  // namespace

SourceKey add_part(Transaction& tx, std::optional<SourceKey> backlog, std::string_view sensor_id,
                   std::optional<SensorKey> sensor, Time now) {
  const SourceKey part = sources::create_hidden(tx, sensor.value_or(SensorKey{}), SourceKind::posted, now);
  execute(tx, "INSERT INTO backlog_part (source, backlog, sensor_id) VALUES (?, ?, ?)", part, backlog.value_or(part),
          sensor_id);
  return part;
}

bool fill_part(Transaction& tx, SourceKey part, std::span<const Reading> readings) {
  if (!sources::is_hidden(tx, part)) return false;
  blocks::add(tx, part, readings);
  return true;
}

std::vector<std::string> new_sensor_ids(const Snapshot& snapshot, SourceKey backlog) {
  return select_all(snapshot, only_column<std::string>,
                    "SELECT sensor_id FROM backlog_part WHERE backlog = ? "
                    "AND (SELECT key FROM sensor WHERE id = sensor_id) IS NULL ORDER BY source",
                    backlog);
}

// Two statements, however many sensors there are, since all other writes wait for this.
std::size_t show(Transaction& tx, SourceKey backlog, Time now) {
  tx.connection().memo<Memo>() = {};
  execute(tx,
          "INSERT INTO sensor (id, created_at) SELECT sensor_id, ? FROM backlog_part WHERE backlog = ? "
          "AND (SELECT key FROM sensor WHERE id = sensor_id) IS NULL ORDER BY source",
          now, backlog);
  return static_cast<std::size_t>(execute(
      tx,
      "UPDATE source SET state = 'visible', sensor = "
      "(SELECT key FROM sensor WHERE id = (SELECT sensor_id FROM backlog_part part WHERE part.source = source.key)) "
      "WHERE state = 'hidden' AND key IN (SELECT part.source FROM backlog_part part WHERE backlog = ?)",
      backlog));
}

void discard_if_hidden(Transaction& tx, SourceKey backlog) {
  execute(tx,
          "UPDATE source SET state = 'discarded' "
          "WHERE state = 'hidden' AND key IN (SELECT part.source FROM backlog_part part WHERE backlog = ?)",
          backlog);
}

std::optional<Part> next_to_merge(const Snapshot& snapshot) {
  const auto from_row = [](const Row& row) { return Part{row.get<SourceKey>(0), row.get<SensorKey>(1)}; };
  return select_one(snapshot, from_row,
                    "SELECT part.source, (SELECT sensor FROM source WHERE key = part.source) FROM backlog_part part "
                    "WHERE (SELECT state FROM source WHERE key = part.source) = 'visible' "
                    "ORDER BY part.source LIMIT 1");
}

bool has_any_to_merge(Transaction& tx) {
  bool& has_none = tx.connection().memo<Memo>().has_none_to_merge;
  has_none = has_none || !next_to_merge(tx);
  return !has_none;
}

std::vector<Reading> merge_some(Transaction& tx, const Part& part, Time now) {
  constexpr std::size_t enough_for_one_step = 1000;
  const SourceKey live = sources::live(tx, part.sensor, SourceKind::posted, now);
  const auto taken = blocks::take_oldest(tx, part.source, enough_for_one_step);
  auto added = readings::add(tx, live, taken);
  if (blocks::newest_time(tx, part.source)) return added;
  execute(tx, "UPDATE block SET source = ? WHERE source = ?", live, part.source);  // only damaged ones are left
  revisions::remove(tx, part.source);
  execute(tx, "DELETE FROM source WHERE key = ?", part.source);
  if (!added.empty()) sensor_clocks::note(tx, part.sensor, added.back().time, now);  // a post is one message
  return added;
}

std::vector<Reading> not_yet_posted(const Snapshot& snapshot, SensorKey sensor, std::span<const Reading> readings) {
  std::vector<SourceKey> posted;
  for (const Source& source : sources::visible(snapshot, sensor)) {
    if (source.kind == SourceKind::posted) posted.push_back(source.key);
  }
  return readings::lacking_in(snapshot, posted, readings);
}

}  // namespace dewline::storage::backlogs
