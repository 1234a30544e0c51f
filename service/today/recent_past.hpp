// What Today needs to know of each room's last months. It is cached, since hundreds of rooms may have an alert.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/series/buckets.hpp"
#include "service/series/kept_result.hpp"
#include "service/series/refresher.hpp"
#include "service/series/subject.hpp"

namespace dewline::service::today {

struct RecentDays {
  std::vector<series::Bucket> compared;
  series::Bucket last;  // the 24 hours up to now
};

// For one snapshot. With lag allowed, it works out only a few subjects that are due, or else none.
class RecentPast {
 public:
  RecentPast(Context& context, const storage::Snapshot& snapshot, Time now, Lag lag)
      : context_(context), snapshot_(snapshot), now_(now), lag_(lag) {}

  // Calls `take` with the place and the days of each subject, but for those of which nothing is known yet.
  void days_of(std::span<const Subject> subjects, const std::function<void(std::size_t, const RecentDays&)>& take);

  // The rooms that are too new for an unusual change to be noticed.
  std::size_t count_learning(std::span<const Subject> rooms);

  // Whether anything that it gave was out of date, or missing.
  bool is_updating() const { return is_updating_; }

  // For the background: what is due of those two.
  std::vector<Refresher::Task> due_among(std::span<const Subject> with_alerts, std::span<const Subject> rooms) const;

 private:
  enum class Fact : std::uint8_t { days, is_learning };  // the parts in the cache

  template <Fact fact>
  static void redo(Context& context, const storage::Snapshot& snapshot, const Subject& subject) {
    RecentPast{context, snapshot, context.now(), Lag::none}.find(fact, {&subject, 1});
  }

  std::vector<KeptResult> look_up(Fact fact, std::span<const Subject> subjects) const;
  std::vector<KeptResult> find(Fact fact, std::span<const Subject> subjects);
  bool is_due(const KeptResult& kept) const;

  Context& context_;
  storage::Snapshot snapshot_;
  Time now_;
  Lag lag_;
  bool is_updating_ = false;
};

}  // namespace dewline::service::today
