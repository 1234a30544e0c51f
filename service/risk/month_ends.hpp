// Judges each month of a series once. What the models carry over, and the sums of each part of a month, are kept in the
// cache, so a period needs only the readings near its two ends, however long the record is.
#pragma once

#include <optional>
#include <vector>

#include "core/risk/hazard_pass.hpp"
#include "core/risk/month_end.hpp"
#include "service/risk/month_cache.hpp"

namespace dewline::service {

// For one question. A cached month is used only while its readings, the options and the state in which it began are all
// the same, so a change redoes the months that it reaches and no others.
class MonthEnds {
 public:
  MonthEnds(JudgedReadings& readings, const risk::Options& options);

  // The range must have happened.
  risk::HazardTallies tallies_of(TimeRange range);

  // The last checkpoint up to a time that has happened. It is in the same month.
  risk::Outset outset_before(Time time);

  // How many whole months were not in the cache, and how many months were looked for there.
  std::size_t judged_count() const { return judged_count_; }
  std::size_t visited_count() const { return visited_count_; }

 private:
  using Checkpoints = std::vector<risk::Checkpoint>;

  Time skip_years_before(Time time);
  void note_opening_of(TimeRange year);
  Checkpoints checkpoints_of(TimeRange month);
  Checkpoints judge_month(TimeRange month, const std::vector<TimeRange>& parts);
  risk::HazardTallies judge(TimeRange part);
  std::optional<Checkpoints> find(Time time, Fingerprint stamp);
  void put(Time time, Fingerprint stamp, const risk::ModelState& before, const Checkpoints& checkpoints);

  JudgedReadings& readings_;
  const risk::Options& options_;
  MonthCache cache_;
  Fingerprint light_limits_;
  risk::Outset outset_;                   // as far as the question has got
  std::optional<risk::HazardPass> pass_;  // through whole months
  Time pass_reached_;
  Time year_noted_until_ = earliest_time;
  std::size_t judged_count_ = 0;
  std::size_t visited_count_ = 0;
};

}  // namespace dewline::service
