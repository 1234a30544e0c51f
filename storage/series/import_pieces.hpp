// Which import has which readings of a shared source: each piece is a period in which all are from one import's part.
#pragma once

#include <vector>

#include "core/base/time.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::storage::import_pieces {

struct Piece {
  SourceKey source;
  TimeRange period;
  SourceKey part;  // goes by the key of the source that it was first written to
  bool is_undone = false;
};

// The source must have no other piece in that period. The caller writes the readings.
void add(Transaction& tx, const Piece& piece);

std::vector<Piece> overlapping(const Snapshot& snapshot, SourceKey source, TimeRange range);  // oldest first

// Oldest first. None if the part has not been packed.
std::vector<Piece> of_part(const Snapshot& snapshot, SourceKey part);

// Discards the source if nothing else is in it. Otherwise the readings are left for `cut_undone`.
void undo(Transaction& tx, const Piece& piece);
bool any_undone(const Snapshot& snapshot);

// Removes one undone piece with its readings. False if there was none.
bool cut_undone(Transaction& tx);

}  // namespace dewline::storage::import_pieces
