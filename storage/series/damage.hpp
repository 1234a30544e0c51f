// Blocks that fail their checksum. Reading passes over them, so that the rest stays readable, and none is ever deleted
// but with its source, by a repair, or when an operator accepts the loss.
#pragma once

#include <string>
#include <vector>

#include "core/base/time.hpp"
#include "storage/series/blocks.hpp"

namespace dewline::storage::damage {

struct DamagedBlock {
  blocks::Key key;
  std::string sensor_id;
  TimeRange range;
};

std::string period_of(const DamagedBlock& block);  // "from TIME to TIME"

void set_aside(Transaction& tx, blocks::Key key);
std::vector<DamagedBlock> set_aside_so_far(const Snapshot& snapshot);

}  // namespace dewline::storage::damage
