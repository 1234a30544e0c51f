// The temperature and RH of the few series that were last asked about, in memory. ASHRAE's set points follow the year's
// mean, which each new reading moves, so no sums of months can stand in for them.
#pragma once

#include <deque>
#include <functional>
#include <list>
#include <mutex>

#include "core/risk/history.hpp"
#include "service/risk/judged_readings.hpp"

namespace dewline::service {

using TakeAir = std::function<void(const risk::History::Entry&)>;

// Gives `take` each stretch of the range that has both temperature and RH, in order, as far as it has happened.
void for_each_air(JudgedReadings& readings, TimeRange range, const risk::WhatIf& what_if, const TakeAir& take);

// For any thread.
class RecentAir {
 public:
  // As `for_each_air` for the measured climate. It reads only what came after the last question, if nothing before that
  // has changed.
  void for_each(JudgedReadings& readings, TimeRange range, const TakeAir& take);

 private:
  struct Kept {
    TimeRange range;  // it ends at a reading, where a stretch ends whatever comes next
    std::optional<Fingerprint> stamp;
    std::deque<risk::History::Entry> entries;
  };

  Kept take_out(const JudgedReadings& readings, TimeRange range);
  void put_back(Kept kept);

  std::mutex mutex_;
  std::list<Kept> kept_;  // the last used first
};

}  // namespace dewline::service
