// Reads everything that has a checksum.
#pragma once

#include <cstddef>
#include <stop_token>
#include <string>
#include <vector>

#include "storage/series/damage.hpp"

namespace dewline::storage {

struct Findings {
  std::vector<std::string> file_faults;  // in the engine's words; if there are any, nothing else was looked at
  std::size_t sensor_count = 0;
  std::size_t block_count = 0;
  std::vector<damage::DamagedBlock> damaged_blocks;
  std::size_t damaged_summary_count = 0;  // harmless, since they are made again when needed
};

// Throws `Unavailable` when stopped.
Findings check_contents(const Snapshot& snapshot, const std::stop_token& stop = {});

struct Repair {
  std::size_t recovered_count = 0;  // of readings
  bool is_whole = false;
};

// Takes what the backup has of a damaged block's readings. The block stays, as a mark of the loss, until all are back.
Repair repair(Transaction& tx, const damage::DamagedBlock& block, const Snapshot& backup);

}  // namespace dewline::storage
