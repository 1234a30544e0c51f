#pragma once

#include <cstdint>
#include <memory>

#include "service/series/subject.hpp"

namespace dewline::service {

struct Context;
class SensorVersions;

// Readings to be judged, and the place of their months in the cache.
struct JudgedSeries {
  std::shared_ptr<const History> history;  // without the excluded periods
  storage::SubjectKey owner;
  std::int64_t placement_id = 0;  // of a sensor that is judged beside its space's own series
  // Months that had to be judged are cached through it. Give it only with the owner's saved settings, since the cache
  // has room for one set.
  Context* keeper = nullptr;
  SensorVersions* versions = nullptr;  // to share with other series in the same snapshot
};

inline JudgedSeries judged_series_of(const Subject& subject, Context* keeper = nullptr) {
  return {subject.judged_history, subject.key, 0, keeper};
}

}  // namespace dewline::service
