// What the writer remembers of a source, so that adding to it needs no query.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "core/sensor/reading.hpp"
#include "storage/series/calendar.hpp"

namespace dewline::storage {

// All of a source's readings from some time on.
class RecentReadings {
 public:
  // `newest` are the newest rows, in any order, and none is missing from `from` on.
  RecentReadings(std::vector<Reading> newest, Time from);

  void put(const Reading& reading);

  // What `readings::of_source` would give, unless that may include older ones.
  std::optional<std::vector<Reading>> page(TimeRange range, std::size_t limit, Order order) const;

 private:
  std::vector<Reading> readings_;  // ascending
  Time from_;
};

struct Head {
  std::optional<Time> newest;
  std::optional<Day> open_day;
  std::optional<Seconds> interval;
  std::size_t interval_sample_size = 0;
  std::optional<RecentReadings> recent;  // only if it was read ahead

  bool is_learning_interval() const;
};

namespace heads {

Head& of(Transaction& tx, SourceKey source);
const Head* remembered(const Snapshot& snapshot, SourceKey source);  // null unless it is
void forget(Transaction& tx, SourceKey source);

// For sources that are about to get readings among these times. It takes two round trips at most.
void read_ahead(Transaction& tx, const std::map<SourceKey, TimeRange>& expected);

}  // namespace heads
}  // namespace dewline::storage
