// Tells whether readings have changed, without reading them. A cached result keeps the fingerprint of its input, so no
// write, by any process, can leave it stale unnoticed.
#pragma once

#include <vector>

#include "core/base/fingerprint.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::storage {

class Version {
 public:
  void include(const Snapshot& snapshot, SensorKey sensor);

  // No reading lies outside it, and it ends right after the newest.
  TimeRange extent() const { return extent_; }

  // Changes whenever the sensors' readings in the range do.
  Fingerprint of(TimeRange range) const;

  // Changes with every change but a reading that comes after all others of its source.
  Fingerprint apart_from_appends() const;

 private:
  struct Part {
    TimeRange range;
    std::int64_t block_key;  // 0 for a day of rows
    std::int64_t revision;
  };
  struct OfSource {
    Fingerprint identity;
    Time newest;
    std::vector<Part> parts;
  };

  std::vector<OfSource> sources_;
  TimeRange extent_{latest_time, earliest_time};
};

}  // namespace dewline::storage
