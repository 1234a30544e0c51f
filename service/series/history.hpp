// A series of readings, ready to be shown or judged: sources merged, and corrections applied.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "core/base/fingerprint.hpp"
#include "core/series/observation.hpp"
#include "storage/site/spaces.hpp"

namespace dewline::service {

// What a history is made from, for telling whether a cached result still holds.
struct CacheDependencies {
  Fingerprint recipe;  // everything but the readings and the weather
  std::vector<storage::SensorKey> sensors;
  TimeRange range;  // of the readings that are used; what cannot affect them may be left out
  std::vector<storage::SpaceKey> weather_sites;
};

// It keeps no snapshot, so a long download can take a new one for each page.
class History {
 public:
  virtual ~History() = default;

  // The first `limit` readings, one for each second. Fewer means that the range has no more.
  virtual std::vector<HeldReading> page(const storage::Snapshot& snapshot, TimeRange range, std::size_t limit,
                                        storage::Order order) const = 0;

  // Must add all that `page` depends on.
  virtual void add_to(CacheDependencies& dependencies) const = 0;

  // The same readings without what is estimated from others, which is costly.
  virtual const History& measured() const { return *this; }

  // A change to a sensor's reading changes none of this series' before it, and none more than this long after it.
  virtual Seconds reach() const { return {}; }

  // False only if no reading in the range has any of these.
  virtual bool may_have(const storage::Snapshot& /*snapshot*/, TimeRange /*range*/,
                        const std::vector<Quantity>& /*wanted*/) const {
    return true;
  }
};

inline constexpr std::size_t readings_per_page = 4096;
inline constexpr std::size_t readings_for_latest = 32;  // few, since every sensor in a list needs them

// Calls `visit` with each reading in the range, oldest first.
template <class Visit>
void for_each_reading(const storage::Snapshot& snapshot, const History& history, TimeRange range, Visit visit) {
  while (!range.empty()) {
    const auto page = history.page(snapshot, range, readings_per_page, storage::Order::oldest_first);
    for (const HeldReading& reading : page) visit(reading);
    range.from = page.size() < readings_per_page ? range.to : page.back().time + Seconds{1};
  }
}

// The newest reading in the range, with the values of earlier ones that still hold at its time. A stray one that is
// dated ahead of `now` is passed over, unless there is no other.
std::optional<series::Observation> latest_of(const storage::Snapshot& snapshot, const History& history, Time now,
                                             TimeRange range = {});

// The part of the range from its first reading to its last. Empty if it has none.
TimeRange extent_of(const storage::Snapshot& snapshot, const History& history, TimeRange range = {});

// Goes through a range's observations, oldest first.
class ObservationCursor {
 public:
  // Values that are not among `wanted` may be left out.
  ObservationCursor(std::shared_ptr<const History> history, TimeRange range,
                    series::Selection wanted = series::all_fields)
      : history_(std::move(history)), rest_(range), derives_(series::has_derived(wanted)) {}

  // Calls `take` with each of the next `limit` observations.
  template <class Take>
  void next(const storage::Snapshot& snapshot, Take take, std::size_t limit = readings_per_page) {
    series::Observation observation;
    for (const HeldReading& reading : next_page(snapshot, limit)) {
      if (observer_) {
        observation = observer_->observe(reading);
      } else {
        observation.time = reading.time;
        observation.measured = reading.values;
      }
      take(std::as_const(observation));
    }
  }
  bool finished() const { return rest_.empty(); }

 private:
  std::vector<HeldReading> next_page(const storage::Snapshot& snapshot, std::size_t limit);

  std::shared_ptr<const History> history_;
  TimeRange rest_;
  bool derives_;
  std::optional<series::Observer> observer_;
};

}  // namespace dewline::service
