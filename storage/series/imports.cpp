#include "storage/series/imports.hpp"

#include <algorithm>

#include "storage/db/sql.hpp"
#include "storage/series/blocks.hpp"
#include "storage/series/import_packing.hpp"
#include "storage/series/import_pieces.hpp"
#include "storage/series/interval.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/sources.hpp"

namespace dewline::storage::imports {
namespace {

std::string select(std::string_view rest) {
  return std::string{
      "SELECT key, file_name, file_hash, updated_at, progress_pct, finished_at, readings_hash, time_zone FROM import "}
      .append(rest);
}

Import from_row(const Row& row) {
  Import i;
  row.read(i.key, i.file_name, i.file_hash, i.updated_at, i.progress_pct, i.finished_at, i.readings_hash, i.time_zone);
  return i;
}

}  // namespace

std::vector<Import> newest(const Snapshot& snapshot, ImportKey before, std::size_t limit, Time silent_since) {
  return select_all(snapshot, from_row,
                    select("WHERE key < ? AND (finished_at IS NOT NULL OR updated_at > ?) ORDER BY key DESC LIMIT ?"),
                    before, silent_since, row_limit(limit));
}

std::optional<Import> find(const Snapshot& snapshot, ImportKey key) {
  return select_one(snapshot, from_row, select("WHERE key = ?"), key);
}

std::vector<Import> finished_with(const Snapshot& snapshot, ByteView file_hash, ByteView readings_hash) {
  return select_all(snapshot, from_row,
                    select("WHERE finished_at IS NOT NULL AND (file_hash = ? OR readings_hash = ?) ORDER BY key"),
                    file_hash, readings_hash);
}

std::vector<ImportPart> parts_of(const Snapshot& snapshot, ImportKey key) {
  return std::move(parts_of_all(snapshot, key, key)[key]);
}

std::map<ImportKey, std::vector<ImportPart>> parts_of_all(const Snapshot& snapshot, ImportKey first, ImportKey last) {
  std::map<ImportKey, std::vector<ImportPart>> parts;
  snapshot.connection().run(
      "SELECT sensor.id, part.reading_count, part.first_time, part.last_time, part.import FROM import_part part "
      "JOIN sensor ON sensor.key = part.sensor WHERE part.import BETWEEN ? AND ? ORDER BY part.import, part.source",
      std::array{to_parameter(first), to_parameter(last)}, [&](const Row& row) {
        ImportPart& part = parts[row.get<ImportKey>(4)].emplace_back();
        row.read(part.sensor_id, part.readings, part.first, part.last);
      });
  return parts;
}

ImportKey begin(Transaction& tx, std::string_view file_name, ByteView file_hash, Time now) {
  // Forgets imports that were killed. `sweep` removes their hidden sources after the same time.
  execute(tx, "DELETE FROM import WHERE finished_at IS NULL AND updated_at < ?", now - std::chrono::days{1});
  return select_value<ImportKey>(tx,
                                 "INSERT INTO import (file_name, file_hash, updated_at) VALUES (?, ?, ?) RETURNING key",
                                 file_name, file_hash, now)
      .value();
}

bool set_progress(Transaction& tx, ImportKey key, int progress_pct, Time now) {
  return execute(tx, "UPDATE import SET progress_pct = ?, updated_at = ? WHERE key = ?", progress_pct, now, key) > 0;
}

SourceKey add_part(Transaction& tx, ImportKey key, Time now) {
  const SourceKey source = sources::create_hidden(tx, SensorKey{}, SourceKind::import, now);
  execute(tx, "INSERT INTO import_part (source, import) VALUES (?, ?)", source, key);
  return source;
}

bool fill_part(Transaction& tx, SourceKey source, std::span<const Reading> readings) {
  if (!sources::is_hidden(tx, source)) return false;
  blocks::add(tx, source, readings);
  auto newest = readings::of_source(tx, source, {}, interval_sample_limit, Order::newest_first);
  std::ranges::reverse(newest);
  execute(tx, "UPDATE source SET interval_s = ? WHERE key = ?", interval_of(newest), source);
  return true;
}

bool show_part(Transaction& tx, SourceKey source, SensorKey sensor, std::size_t reading_count, Time first, Time last) {
  execute(tx, "UPDATE source SET sensor = ? WHERE key = ?", sensor, source);
  execute(tx,
          "UPDATE import_part SET sensor = ?, reading_count = ?, first_time = ?, last_time = ?, is_loose = ? "
          "WHERE source = ?",
          sensor, reading_count, first, last, reading_count <= import_packing::max_readings, source);
  return sources::show(tx, source);
}

void finish(Transaction& tx, ImportKey key, ByteView readings_hash, std::string_view time_zone, Time now) {
  execute(tx, "UPDATE import SET finished_at = ?, progress_pct = 100, readings_hash = ?, time_zone = ? WHERE key = ?",
          now, readings_hash, time_zone, key);
}

bool remove(Transaction& tx, ImportKey key) {
  for (const SourceKey source :
       select_all(tx, only_column<SourceKey>, "SELECT source FROM import_part WHERE import = ?", key)) {
    const auto pieces = import_pieces::of_part(tx, source);
    if (pieces.empty()) sources::discard(tx, source);
    for (const auto& piece : pieces) import_pieces::undo(tx, piece);
  }
  return execute(tx, "DELETE FROM import WHERE key = ?", key) > 0;
}

}  // namespace dewline::storage::imports
