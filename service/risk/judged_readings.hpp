// The readings of a series for one question in one snapshot, and their stamps for the cache.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "service/risk/judged_series.hpp"
#include "storage/series/version.hpp"

namespace dewline::service {

// Those of sensors, in one snapshot. The series of a room are made from the same few.
class SensorVersions {
 public:
  const storage::Version& of(const storage::Snapshot& snapshot, storage::SensorKey sensor);

 private:
  std::map<storage::SensorKey, storage::Version> known_;
};

class JudgedReadings {
 public:
  JudgedReadings(const storage::Snapshot& snapshot, const JudgedSeries& series, Time now);
  JudgedReadings(const JudgedReadings&) = delete;
  JudgedReadings& operator=(const JudgedReadings&) = delete;

  const storage::Snapshot& snapshot() const { return snapshot_; }
  const JudgedSeries& series() const { return series_; }
  Time now() const { return now_; }
  Time first_time() const { return first_time_; }  // or earlier

  // Changes whenever the readings in the range may have. Empty if there are none.
  std::optional<Fingerprint> stamp_of(TimeRange range) const;

  // Calls `visit` with each reading in the range, oldest first. Hazards and guidelines need the same ones near the ends
  // of a period, so the first few pages are read only once.
  template <class Visit>
  void for_each(TimeRange range, Visit visit) {
    for (range = range.within({}); !range.empty();) {
      for (const HeldReading& reading : take_page(range)) visit(reading);
    }
  }

 private:
  struct Page {
    TimeRange range;
    std::vector<HeldReading> readings;
  };

  // Takes them off the start of the range. Valid until the next call.
  std::span<const HeldReading> take_page(TimeRange& range);

  storage::Snapshot snapshot_;
  const JudgedSeries& series_;
  Time now_;
  SensorVersions own_versions_;
  SensorVersions& versions_;
  storage::Version weather_version_;
  Seconds reach_;
  Time first_time_ = latest_time;
  std::vector<Page> pages_;
};

}  // namespace dewline::service
