// Sealed readings. A source's sound blocks never overlap.
#pragma once

#include <span>
#include <vector>

#include "core/base/result.hpp"
#include "core/sensor/reading.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::storage::blocks {

using Key = BlockKey;

struct Entry {
  Key key;
  TimeRange range;
  std::optional<Seconds> interval;  // usual, if it has enough readings to tell and its source is not shared
};

std::vector<Entry> list(const Snapshot& snapshot, SourceKey source, TimeRange range = {});  // oldest first

// A damaged block is passed over, and added to the snapshot's suspect blocks.
std::vector<Reading> read(const Snapshot& snapshot, SourceKey source, TimeRange range, std::size_t limit, Order order);

// Whether any block that reaches into the range has one of these.
bool have_any(const Snapshot& snapshot, SourceKey source, TimeRange range, std::span<const Quantity> wanted);

// Takes readings in ascending time, one for each second. They only fill what the blocks lack.
// Returns those that brought something new, as they now stand.
std::vector<Reading> add(Transaction& tx, SourceKey source, std::span<const Reading> readings);

// Removes the readings in the range. A damaged block is set aside.
void cut_out(Transaction& tx, SourceKey source, TimeRange range);

// Removes the oldest readings, at most `limit` and all from one block, and returns them. A damaged block is set aside.
std::vector<Reading> take_oldest(Transaction& tx, SourceKey source, std::size_t limit);

// The time at which `read` would begin, or an earlier one in that order. Empty if it would find nothing.
std::optional<Time> start_of(const Snapshot& snapshot, SourceKey source, TimeRange range, Order order);

std::optional<Time> newest_time(const Snapshot& snapshot, SourceKey source);

void remove(Transaction& tx, Key key);

// Removes some of the source's blocks, and says whether there were any.
bool remove_some(Transaction& tx, SourceKey source);

// Why the block cannot be read, if it cannot.
Result<> verify(const Snapshot& snapshot, Key key);

}  // namespace dewline::storage::blocks
