#pragma once

#include <mutex>
#include <set>
#include <utility>

#include "storage/db/transaction.hpp"

namespace dewline::storage {

// Blocks that a reader could not decode. Readers cannot write, so they list them here for a job to set aside.
// Safe to share between threads.
class SuspectBlocks {
 public:
  void add(BlockKey key) {
    const std::lock_guard lock{mutex_};
    keys_.insert(key);
  }

  std::set<BlockKey> take() {
    const std::lock_guard lock{mutex_};
    return std::exchange(keys_, {});
  }

 private:
  std::mutex mutex_;
  std::set<BlockKey> keys_;
};

}  // namespace dewline::storage
