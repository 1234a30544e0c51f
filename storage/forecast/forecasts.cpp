#include "storage/forecast/forecasts.hpp"

#include "core/base/checksum.hpp"
#include "core/base/fingerprint.hpp"
#include "storage/db/sql.hpp"

namespace dewline::storage::forecasts {

std::optional<Latest> latest(const Snapshot& snapshot, SpaceKey space) {
  const auto from_row = [](const Row& row) {
    Latest it;
    row.read(it.serial, it.inputs.by_the_hour, it.inputs.exact, it.outlook);
    it.outlook.resize(without_checksum(it.outlook).value_or(ByteView{}).size());
    return it;
  };
  return select_one(snapshot, from_row, "SELECT key, hourly_stamp, exact_stamp, outlook FROM forecast WHERE space = ?",
                    space);
}

std::vector<std::pair<std::int64_t, SpaceKey>> stored_after(const Snapshot& snapshot, std::int64_t serial) {
  const auto from_row = [](const Row& row) { return std::pair{row.get<std::int64_t>(0), row.get<SpaceKey>(1)}; };
  return select_all(snapshot, from_row, "SELECT key, space FROM forecast WHERE key > ? ORDER BY key", serial);
}

void replace_latest(Transaction& tx, SpaceKey space, Inputs inputs, ByteView outlook) {
  execute(tx, "DELETE FROM forecast WHERE space = ?", space);
  execute(tx, "INSERT INTO forecast (space, hourly_stamp, exact_stamp, outlook) VALUES (?, ?, ?, ?)", space,
          inputs.by_the_hour, inputs.exact, with_checksum(Bytes(outlook.begin(), outlook.end())));
}

std::int64_t mark_of_changes(const Snapshot& snapshot) {
  const auto from_row = [](const Row& row) {
    return Fingerprint{}.add(row.get<std::int64_t>(0), row.get<std::int64_t>(1)).value();
  };
  return select_one(snapshot, from_row,
                    "SELECT (SELECT coalesce(max(key), 0) FROM audit_entry), "
                    "(SELECT coalesce(sum(revision), 0) FROM weather_site)")
      .value();
}

std::vector<std::pair<Time, Bytes>> issued(const Snapshot& snapshot, SpaceKey space) {
  const auto from_row = [](const Row& row) { return std::pair{row.get<Time>(0), row.get<Bytes>(1)}; };
  return select_all(snapshot, from_row,
                    "SELECT issued_at, figures FROM issued_forecast WHERE space = ? ORDER BY issued_at", space);
}

void add_issued(Transaction& tx, SpaceKey space, Time hour, ByteView figures, Seconds spacing) {
  const auto recent =
      select_value<Time>(tx, "SELECT max(issued_at) FROM issued_forecast WHERE space = ? AND issued_at BETWEEN ? AND ?",
                         space, hour - spacing, hour);
  if (!recent)
    execute(tx, "INSERT INTO issued_forecast (space, issued_at, figures) VALUES (?, ?, ?)", space, hour, figures);
}

void remove_issued(Transaction& tx, SpaceKey space, Time before) {
  execute(tx, "DELETE FROM issued_forecast WHERE space = ? AND issued_at < ?", space, before);
}

}  // namespace dewline::storage::forecasts
