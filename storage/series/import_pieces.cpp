#include "storage/series/import_pieces.hpp"

#include "core/base/month.hpp"
#include "storage/db/sql.hpp"
#include "storage/series/blocks.hpp"
#include "storage/series/revisions.hpp"
#include "storage/series/sources.hpp"

namespace dewline::storage::import_pieces {
namespace {

Piece from_row(const Row& row) {
  Piece piece{};
  row.read(piece.source, piece.period.from, piece.period.to, piece.part, piece.is_undone);
  return piece;
}

std::optional<Piece> next_undone(const Snapshot& snapshot) {
  return select_one(snapshot, from_row,
                    "SELECT source, starts_at, ends_at, part, is_undone FROM import_piece WHERE is_undone = 1 LIMIT 1");
}

// The mark of a damaged block stays for as long as any import misses readings by it.
void remove_needless_damage(Transaction& tx, SourceKey source) {
  execute(tx,
          "DELETE FROM block WHERE source = ? AND damaged = 1 AND NOT EXISTS (SELECT 1 FROM import_piece piece "
          "WHERE piece.source = block.source AND ends_at > first_time AND starts_at <= last_time)",
          source);
}

}  // namespace

void add(Transaction& tx, const Piece& piece) {
  execute(tx, "INSERT INTO import_piece (source, starts_at, ends_at, part) VALUES (?, ?, ?, ?)", piece.source,
          piece.period.from, piece.period.to, piece.part);
}

// The first piece that reaches the range's end is the last that can overlap it, which bounds the search.
std::vector<Piece> overlapping(const Snapshot& snapshot, SourceKey source, TimeRange range) {
  const auto last_end = select_value<Time>(
      snapshot, "SELECT min(ends_at) FROM import_piece WHERE source = ? AND ends_at >= ?", source, range.to);
  return select_all(snapshot, from_row,
                    "SELECT source, starts_at, ends_at, part, is_undone FROM import_piece "
                    "WHERE source = ? AND ends_at > ? AND ends_at <= ? AND starts_at < ? ORDER BY ends_at",
                    source, range.from, last_end.value_or(range.to), range.to);
}

std::vector<Piece> of_part(const Snapshot& snapshot, SourceKey part) {
  return select_all(snapshot, from_row,
                    "SELECT piece.source, starts_at, ends_at, part, is_undone FROM import_part "
                    "CROSS JOIN source CROSS JOIN import_piece piece "
                    "WHERE import_part.source = ? AND source.sensor = import_part.sensor AND state = 'visible' "
                    "AND piece.source = source.key AND ends_at > first_time AND ends_at <= last_time + 1 "
                    "AND part = import_part.source ORDER BY ends_at",
                    part);
}

void undo(Transaction& tx, const Piece& piece) {
  const auto other = select_value<SourceKey>(
      tx, "SELECT part FROM import_piece WHERE source = ? AND part <> ? AND is_undone = 0 LIMIT 1", piece.source,
      piece.part);
  if (!other) {
    sources::discard(tx, piece.source);
    return;
  }
  execute(tx, "UPDATE import_piece SET is_undone = 1 WHERE source = ? AND ends_at = ?", piece.source, piece.period.to);
}

bool any_undone(const Snapshot& snapshot) { return next_undone(snapshot).has_value(); }

bool cut_undone(Transaction& tx) {
  const auto piece = next_undone(tx);
  if (!piece) return false;
  const SourceKey source = piece->source;
  execute(tx, "DELETE FROM import_piece WHERE source = ? AND ends_at = ?", source, piece->period.to);
  blocks::cut_out(tx, source, piece->period);
  remove_needless_damage(tx, source);
  sources::revise(tx, source);
  for (Time time = piece->period.from; time < piece->period.to; time = month_around(time).to) {
    revisions::count_change(tx, source, time);
  }
  return true;
}

}  // namespace dewline::storage::import_pieces
