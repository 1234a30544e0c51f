#include "storage/series/sweep.hpp"

#include "storage/series/blocks.hpp"
#include "storage/series/reading_rows.hpp"
#include "storage/series/sources.hpp"
#include "storage/series/uplinks.hpp"

namespace dewline::storage {
namespace {

constexpr std::size_t days_per_step = 31;

std::optional<SourceKey> next_source(const Snapshot& snapshot, Time now) {
  return select_value<SourceKey>(
      snapshot, "SELECT key FROM source WHERE state = 'discarded' OR (state = 'hidden' AND created_at < ?) LIMIT 1",
      now - std::chrono::days{1});
}

std::optional<SensorKey> next_sensor(const Snapshot& snapshot) {
  return select_value<SensorKey>(snapshot, "SELECT key FROM deleted_sensor LIMIT 1");
}

void sweep_source(Transaction& tx, SourceKey source) {
  sources::discard(tx, source);  // so that a half-deleted hidden source can never be shown
  const auto days = reading_rows::days_of(tx, source);
  for (const auto& open : std::span{days}.first(std::min(days.size(), days_per_step))) {
    reading_rows::remove_day(tx, source, open.day);
  }
  if (days.size() <= days_per_step && !blocks::remove_some(tx, source))
    execute(tx, "DELETE FROM source WHERE key = ?", source);
}

void sweep_sensor(Transaction& tx, SensorKey sensor) {
  for (std::size_t day = 0; day < days_per_step; ++day) {
    if (uplinks::remove_some(tx, sensor)) continue;
    execute(tx, "DELETE FROM deleted_sensor WHERE key = ?", sensor);
    return;
  }
}

}  // namespace

bool needs_sweeping(const Snapshot& snapshot, Time now) { return next_source(snapshot, now) || next_sensor(snapshot); }

void sweep_some(Transaction& tx, Time now) {
  if (const auto source = next_source(tx, now)) {
    sweep_source(tx, *source);
  } else if (const auto sensor = next_sensor(tx)) {
    sweep_sensor(tx, *sensor);
  }
}

bool release_space(Transaction& tx) { return tx.connection().release_space(); }

}  // namespace dewline::storage
