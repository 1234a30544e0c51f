// Moves the small imports of a sensor into a few sources that they share, so that years of nightly files are read as
// one file is. Neither a reading nor its precedence changes by it. docs/development/storage.md explains how.
#pragma once

#include <cstddef>

#include "storage/db/transaction.hpp"

namespace dewline::storage::import_packing {

// A larger part would take too long to move in one step, and keeps its source to itself.
inline constexpr std::size_t max_readings = 100'000;

bool is_needed(const Snapshot& snapshot);

// Packs about a month of one sensor's loose parts. False if there were none.
bool pack_some(Transaction& tx);

}  // namespace dewline::storage::import_packing
