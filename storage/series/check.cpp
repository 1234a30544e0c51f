#include "storage/series/check.hpp"

#include "core/base/checksum.hpp"
#include "storage/db/sql.hpp"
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
  if (!source || identity_of(tx, *source) != identity_of(backup, *source)) return {};
  damage::set_aside(tx, block.key);
  const auto recovered = blocks::add(tx, *source, readings::of_source(backup, *source, block.range, INT32_MAX));
  const auto needed = select_value<std::size_t>(tx, "SELECT reading_count FROM block WHERE key = ?", block.key);
  const bool is_whole = readings::of_source(tx, *source, block.range, INT32_MAX).size() >= needed.value();
  if (is_whole) blocks::remove(tx, block.key);
  return {recovered.size(), is_whole};
}

}  // namespace dewline::storage
