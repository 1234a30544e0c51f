// What has been worked out for each UTC month of a series. The months of a year share one entry of the cache.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "service/risk/judged_readings.hpp"
#include "storage/series/cache.hpp"

namespace dewline::service {

// A month is summed up in four parts, so that a period's end is never far from one's. These are those that are over.
std::vector<TimeRange> finished_parts_of(TimeRange month, Time now);

class MonthCache {
 public:
  // There is room for one set of `settings` for each kind and name.
  MonthCache(const JudgedReadings& readings, storage::cache::Kind kind, std::string_view name, Fingerprint settings);

  // `time` is the key, which is usually a month's start. Valid until the next `put`.
  std::optional<ByteView> find(Time time, Fingerprint stamp);
  void put(Time time, Fingerprint stamp, Bytes content);

  // Stores what was put, if the series has a keeper.
  void keep() const;

 private:
  struct Month {
    std::int64_t stamp;
    Bytes content;
  };
  struct Year {
    std::map<Time, Month> months;
    bool has_changed = false;
  };

  Year& year_around(Time time);

  const JudgedReadings& readings_;
  storage::cache::Kind kind_;
  Fingerprint place_;
  Fingerprint settings_;
  std::map<std::int64_t, Year> years_;  // by their parts in the cache
};

}  // namespace dewline::service
