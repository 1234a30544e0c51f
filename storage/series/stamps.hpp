// Tells whether any of a sensor's readings have changed. Unlike a `Version` it does not say in which month, and so it
// is as small for a century as for a day.
#pragma once

#include <vector>

#include "core/base/fingerprint.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::storage {

struct SourceStamp {
  Fingerprint apart_from_appends;  // changes with every change but sealing, and a reading that comes after all others
  Fingerprint holds;               // changes when sealing changes how long a slow sensor's values hold
  Time newest;                     // `earliest_time` if it has no readings
  std::optional<Seconds> interval;
};

// Of its visible sources.
std::vector<SourceStamp> stamps_of(const Snapshot& snapshot, SensorKey sensor);

}  // namespace dewline::storage
