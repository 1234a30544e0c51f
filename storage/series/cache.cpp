#include "storage/series/cache.hpp"

#include "core/base/checksum.hpp"
#include "storage/db/postgres/connection.hpp"
#include "storage/db/sql.hpp"

namespace dewline::storage::cache {
namespace {

SensorKey sensor_of(SubjectKey subject) { return subject.sensor.value_or(SensorKey{}); }

// An object's entries have its key, negated, in the place of a space's.
SpaceKey space_of(SubjectKey subject) {
  return subject.object ? SpaceKey{-static_cast<std::int64_t>(*subject.object)} : subject.space.value_or(SpaceKey{});
}

Entry from_row(const Row& row) {
  Entry entry{};
  row.read(entry.part, entry.fingerprint, entry.content);
  entry.content.resize(without_checksum(entry.content).value_or(ByteView{}).size());
  return entry;
}

}  // namespace

std::vector<Entry> get(const Snapshot& snapshot, SubjectKey subject, Kind kind, std::int64_t first_part,
                       std::int64_t last_part) {
  auto entries = select_all(snapshot, from_row,
                            "SELECT part, stamp, content FROM cached "
                            "WHERE sensor = ? AND space = ? AND kind = ? AND part BETWEEN ? AND ? ORDER BY part",
                            sensor_of(subject), space_of(subject), kind, first_part, last_part);
  std::erase_if(entries, [](const Entry& entry) { return entry.content.empty(); });
  return entries;
}

void put(Transaction& tx, SubjectKey subject, Kind kind, const Entry& entry) {
  if (postgres::is_ours(tx.connection())) postgres::lock_cache_later(tx);
  execute_later(
      tx,
      "INSERT INTO cached (sensor, space, kind, part, stamp, content) VALUES (?, ?, ?, ?, ?, ?) "
      "ON CONFLICT (sensor, space, kind, part) DO UPDATE SET stamp = excluded.stamp, content = excluded.content",
      sensor_of(subject), space_of(subject), kind, entry.part, entry.fingerprint, with_checksum(entry.content));
}

void forget(Transaction& tx, SubjectKey subject) {
  execute(tx, "DELETE FROM cached WHERE sensor = ? AND space = ?", sensor_of(subject), space_of(subject));
}

void forget_all(Transaction& tx) { execute(tx, "DELETE FROM cached"); }

}  // namespace dewline::storage::cache
