// Decides when a space is looked at for a new forecast.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <unordered_map>

#include "service/context.hpp"
#include "service/ops/share.hpp"
#include "storage/site/spaces.hpp"

namespace dewline::service {

// A space is looked at when one of its sensors has begun a new hour or sent late readings. All are looked at when the
// weather or a setting has changed, and once an hour.
class Forecaster {
 public:
  explicit Forecaster(Context& context, Share share = {});

  enum class Step : std::uint8_t { none, looked, issued };

  // These two are for one thread at a time.
  void list_what_is_due();
  Result<Step> take_next();

 private:
  void note_arrival(storage::SensorKey sensor, std::span<const Reading> readings);
  void list_arrivals();

  Context& context_;
  Share share_;
  std::set<storage::SpaceKey> due_;
  storage::SpaceKey last_{};
  Time round_began_at_ = earliest_time;
  std::int64_t changes_seen_ = 0;
  bool needs_round_ = false;

  std::mutex mutex_;
  std::unordered_map<storage::SensorKey, Time> newest_;
  std::map<storage::SensorKey, bool> arrivals_;  // whether any of its readings was late
  Subscription subscription_;
};

// Forecasts until it is destroyed, with a rest after each space.
std::shared_ptr<void> start_forecasting(Context& context, Share share);

}  // namespace dewline::service
