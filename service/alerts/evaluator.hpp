// Decides what is evaluated when.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <stop_token>
#include <unordered_map>

#include "service/alerts/late_review.hpp"
#include "service/alerts/rule_evaluator.hpp"
#include "service/ops/share.hpp"

namespace dewline::service::alerts {

// What it holds in memory only makes it prompt: all of its share is also evaluated at the start and then once a minute,
// from where the database says that it had got to. Several may work on one database, even on the same share.
class Evaluator {
 public:
  explicit Evaluator(Context& context, Share share = {});

  // These two are for one thread at a time.
  // One pass, and what follows from it. Returns whether more is waiting.
  Result<bool> work();
  // Works for as long as that opens or resolves alerts. Otherwise it leaves most of the processor to ingest.
  Result<> keep_up(const std::stop_token& stop);

 private:
  struct Arrival {
    Time earliest = latest_time;
    Urgency urgency = Urgency::ordinary;
  };
  using Arrivals = std::unordered_map<storage::SensorKey, Arrival>;

  void note_arrival(storage::SensorKey sensor, Arrival arrival);
  bool is_ours(const storage::Snapshot& snapshot, storage::SubjectKey subject, Time now) const;
  Arrivals& take_arrivals();
  void list_arrivals(const storage::Snapshot& snapshot);
  void list_routine_work();
  Result<> evaluate_down_to(Urgency least);
  std::vector<Review> review_some();
  Result<> review_late_readings();
  Result<> end_round();

  Context& context_;
  Share share_;
  RuleEvaluator rule_evaluator_{context_};
  Arrivals unlisted_;  // taken, and not yet on the worklist
  Worklist worklist_;
  FollowUp follow_up_{context_};
  Time round_began_at_ = earliest_time;
  Time reviewed_at_ = earliest_time;
  std::chrono::steady_clock::time_point rests_until_;
  std::int64_t last_forecast_ = 0;
  bool is_in_round_ = false;
  bool is_finding_ = false;  // the last pass ended for lack of time, while it was changing alerts
  bool rules_changed_ = false;
  bool has_more_to_review_ = false;
  std::optional<std::uint64_t> failed_commits_;  // when the last round began

  std::mutex mutex_;
  Arrivals arrivals_;
  std::atomic<bool> has_wet_arrival_ = false;
  Subscription subscription_;
};

// Evaluates until it is destroyed.
std::shared_ptr<void> start_evaluating(Context& context, Share share);

}  // namespace dewline::service::alerts
