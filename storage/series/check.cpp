#include "storage/series/check.hpp"

#include <algorithm>

#include "core/base/checksum.hpp"
#include "storage/db/sql.hpp"
#include "storage/series/import_pieces.hpp"
#include "storage/series/readings.hpp"
#include "storage/site/sensor_limit.hpp"

namespace dewline::storage {
namespace {

std::vector<damage::DamagedBlock> all_blocks(const Snapshot& snapshot) {
  const auto from_row = [](const Row& row) {
    damage::DamagedBlock block{};
    row.read(block.key, block.sensor_id, block.range.from, block.range.to);
    return block;
  };
  return select_all(snapshot, from_row,
                    "SELECT block.key, sensor.id, first_time, last_time + 1 FROM source "
                    "JOIN block ON block.source = source.key JOIN sensor ON sensor.key = source.sensor "
                    "WHERE state = 'visible' ORDER BY sensor.id, first_time");
}

// Tells a source from one with the same key in another installation's backup.
std::optional<std::pair<std::string, Time>> identity_of(const Snapshot& snapshot, SourceKey source) {
  const auto from_row = [](const Row& row) { return std::pair{row.get<std::string>(0), row.get<Time>(1)}; };
  return select_one(snapshot, from_row,
                    "SELECT id, source.created_at FROM source JOIN sensor ON sensor.key = source.sensor "
                    "WHERE source.key = ?",
                    source);
}

struct PartIdentity {
  std::string sensor_id;
  Bytes readings_hash;
  std::size_t reading_count = 0;
  bool operator==(const PartIdentity&) const = default;
};

std::optional<PartIdentity> identity_of_part(const Snapshot& snapshot, SourceKey part) {
  const auto from_row = [](const Row& row) {
    PartIdentity identity;
    row.read(identity.sensor_id, identity.readings_hash, identity.reading_count);
    return identity;
  };
  return select_one(snapshot, from_row,
                    "SELECT id, readings_hash, reading_count FROM import_part "
                    "JOIN import ON import.key = import_part.import JOIN sensor ON sensor.key = import_part.sensor "
                    "WHERE source = ?",
                    part);
}

std::vector<Reading> readings_in(const Snapshot& snapshot, const std::vector<import_pieces::Piece>& pieces) {
  std::vector<Reading> all;
  for (const auto& piece : pieces) {
    std::ranges::copy(readings::of_source(snapshot, piece.source, piece.period, INT32_MAX), std::back_inserter(all));
  }
  return all;
}

// A backup is an SQLite file, which may be from before the part was packed, or from before any were.
std::vector<Reading> readings_of_part(const Snapshot& backup, SourceKey part) {
  const bool may_be_packed =
      select_value<std::string>(backup, "SELECT name FROM sqlite_schema WHERE name = 'import_piece'").has_value();
  auto pieces = may_be_packed ? import_pieces::of_part(backup, part) : std::vector<import_pieces::Piece>{};
  if (pieces.empty()) pieces.push_back({part, {}, part});
  return readings_in(backup, pieces);
}

// Import by import, since the backup may have them in other sources, and may have one that has been undone since.
Repair repair_shared(Transaction& tx, SourceKey source, const damage::DamagedBlock& block, const Snapshot& backup) {
  damage::set_aside(tx, block.key);
  std::vector<Reading> found;
  bool is_whole = true;
  for (const auto& piece : import_pieces::overlapping(tx, source, block.range)) {
    const auto identity = identity_of_part(tx, piece.part);
    if (!identity) continue;  // it is being undone
    // It lacks nothing if it was imported after the damage, or if another backup has mended it.
    if (readings_in(tx, import_pieces::of_part(tx, piece.part)).size() == identity->reading_count) continue;
    const bool is_in_backup = identity == identity_of_part(backup, piece.part);
    const auto all = is_in_backup ? readings_of_part(backup, piece.part) : std::vector<Reading>{};
    is_whole = is_whole && is_in_backup && all.size() == identity->reading_count;
    const TimeRange lost = piece.period.within(block.range);
    std::ranges::copy_if(all, std::back_inserter(found),
                         [lost](const Reading& one) { return lost.contains(one.time); });
  }
  const auto recovered = blocks::add(tx, source, found);
  if (is_whole) blocks::remove(tx, block.key);
  return {recovered.size(), is_whole};
}

}  // namespace

Findings check_contents(const Snapshot& snapshot, const std::stop_token& stop) {
  Findings findings{.sensor_count = sensors::count(snapshot)};
  for (damage::DamagedBlock& block : all_blocks(snapshot)) {
    if (stop.stop_requested()) throw Unavailable{"interrupted"};
    ++findings.block_count;
    if (!blocks::verify(snapshot, block.key)) findings.damaged_blocks.push_back(std::move(block));
  }
  snapshot.connection().run("SELECT content FROM cached", {}, [&](const Row& row) {
    if (!without_checksum(row.get<Bytes>(0))) ++findings.damaged_summary_count;
  });
  return findings;
}

Repair repair(Transaction& tx, const damage::DamagedBlock& block, const Snapshot& backup) {
  const auto source = select_value<SourceKey>(tx, "SELECT source FROM block WHERE key = ?", block.key);
  if (source && select_value<std::int64_t>(tx, "SELECT revision FROM source WHERE key = ?", *source) > 0) {
    return repair_shared(tx, *source, block, backup);
  }
  if (!source || identity_of(tx, *source) != identity_of(backup, *source)) return {};
  damage::set_aside(tx, block.key);
  const auto recovered = blocks::add(tx, *source, readings::of_source(backup, *source, block.range, INT32_MAX));
  const auto needed = select_value<std::size_t>(tx, "SELECT reading_count FROM block WHERE key = ?", block.key);
  const bool is_whole = readings::of_source(tx, *source, block.range, INT32_MAX).size() >= needed.value();
  if (is_whole) blocks::remove(tx, block.key);
  return {recovered.size(), is_whole};
}

}  // namespace dewline::storage
