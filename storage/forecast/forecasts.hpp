// Each space's latest forecast, and what is kept of earlier ones. Forecasts are never readings.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "core/base/bytes.hpp"
#include "storage/site/spaces.hpp"

namespace dewline::storage::forecasts {

// Fingerprints of what a forecast was made from.
struct Inputs {
  std::int64_t by_the_hour = 0;
  std::int64_t exact = 0;
};

struct Latest {
  std::int64_t serial = 0;  // higher for each one that is stored, of any space
  Inputs inputs;
  Bytes outlook;  // empty if it fails its checksum
};

std::optional<Latest> latest(const Snapshot& snapshot, SpaceKey space);
std::vector<std::pair<std::int64_t, SpaceKey>> stored_after(const Snapshot& snapshot,
                                                            std::int64_t serial);  // ascending
void replace_latest(Transaction& tx, SpaceKey space, Inputs inputs, ByteView outlook);

// Changes with the weather, and with all that a user or a command does, since that enters the audit trail.
std::int64_t mark_of_changes(const Snapshot& snapshot);

// By the hours at which they were issued, oldest first.
std::vector<std::pair<Time, Bytes>> issued(const Snapshot& snapshot, SpaceKey space);
// Does nothing if the space has one from `spacing` or less before.
void add_issued(Transaction& tx, SpaceKey space, Time hour, ByteView figures, Seconds spacing);
void remove_issued(Transaction& tx, SpaceKey space, Time before);

}  // namespace dewline::storage::forecasts
