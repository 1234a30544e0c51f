#include "service/alerts/evaluator.hpp"

#include <algorithm>

#include "service/alerts/last_round.hpp"
#include "service/alerts/pass.hpp"
#include "service/platform/log.hpp"
#include "service/platform/timed_job.hpp"
#include "service/series/periods.hpp"
#include "service/site/spaces.hpp"
#include "storage/db/survey.hpp"
#include "storage/forecast/forecasts.hpp"

namespace dewline::service::alerts {
namespace {

using namespace std::chrono_literals;
using std::chrono::steady_clock;
using storage::Snapshot;
using storage::SubjectKey;

constexpr auto time_for_a_queue = 150ms;
constexpr auto time_while_finding = 3s;  // each pass reads the small tables anew

Urgency urgency_of(const Reading& reading) {
  const Measurements& values = reading.values;
  if (values.get(Quantity::leak) > 0.0) return Urgency::wet;
  const bool looks_damp = values.get(Quantity::rh) >= 65.0 || values.has(Quantity::surface_temperature);
  return looks_damp ? Urgency::damp : Urgency::ordinary;
}

}  // namespace

Evaluator::Evaluator(Context& context, Share share)
    : context_(context),
      share_(share),
      subscription_(
          context.readings_arrived.listen([this](const storage::Sensor& sensor, std::span<const Reading> readings) {
            for (const Reading& reading : readings) note_arrival(sensor.key, {reading.time, urgency_of(reading)});
          })) {}

// On the writer's thread.
void Evaluator::note_arrival(storage::SensorKey sensor, Arrival arrival) {
  const std::lock_guard lock{mutex_};
  Arrival& known = arrivals_[sensor];
  known = {std::min(known.earliest, arrival.earliest), std::min(known.urgency, arrival.urgency)};
  if (arrival.urgency == Urgency::wet) has_wet_arrival_ = true;
}

// A sensor goes with its space, since the two are evaluated together.
bool Evaluator::is_ours(const Snapshot& snapshot, SubjectKey subject, Time now) const {
  if (share_.count == 1) return true;
  if (subject.space) return share_.has(*subject.space);
  const auto home = home_of(snapshot, subject.sensor.value(), moment(now));
  return home ? share_.has(home->space) : share_.has(*subject.sensor);
}

void Evaluator::list_routine_work() {
  const Time now = context_.now();
  context_.database.read([&](const Snapshot& snapshot) {
    rules_changed_ = rule_evaluator_.load_rules(snapshot) || rules_changed_;
    for (const auto& [serial, space] : storage::forecasts::stored_after(snapshot, last_forecast_)) {
      const bool awaits_first_round = !failed_commits_;
      if (share_.has(space) && !awaits_first_round) worklist_.add(Urgency::ordinary, {.space = space});
      last_forecast_ = serial;
    }
  });
  if (!worklist_.queue(Urgency::round).empty() || (!rules_changed_ && abs(now - round_began_at_) < 1min)) return;
  // Nobody may have listened before the first round. And a commit that went unanswered may have stored readings, which
  // are then repeats when they are sent again.
  const std::uint64_t failed_commits = context_.database.commit_stats().failed;
  const Reason reason{.may_have_missed_readings = failed_commits_ != failed_commits};
  auto subjects = storage::survey(context_.database, [&](const Snapshot& snapshot) {
    auto all = storage::alert_states::subjects(snapshot);
    std::erase_if(all, [&](SubjectKey subject) { return !is_ours(snapshot, subject, now); });
    return all;
  });
  for (const SubjectKey& subject : subjects) {
    worklist_.add(Urgency::round, subject, reason);
    // Judging a day again takes long, so what has come since the last evaluation goes ahead.
    if (reason.may_have_missed_readings) worklist_.add(Urgency::ordinary, subject);
  }
  failed_commits_ = failed_commits;
  round_began_at_ = now;
  is_in_round_ = true;
  rules_changed_ = false;
}

// They are taken before the snapshot is, which so has their readings.
Evaluator::Arrivals& Evaluator::take_arrivals() {
  const std::lock_guard lock{mutex_};
  if (unlisted_.empty()) {
    unlisted_.swap(arrivals_);
    has_wet_arrival_ = false;
  }
  return unlisted_;
}

void Evaluator::list_arrivals(const Snapshot& snapshot) {
  const Time now = context_.now();
  for (const auto& [sensor, arrival] : unlisted_) {
    if (is_ours(snapshot, {.sensor = sensor}, now)) {
      worklist_.add(arrival.urgency, {.sensor = sensor}, {arrival.earliest});
    } else {
      rule_evaluator_.note_foreign_arrival(sensor, arrival.earliest, now);
    }
  }
  unlisted_.clear();
}

// Each queue gets some time, unless a more urgent one keeps changing alerts. A leak that comes cuts that time short.
Result<> Evaluator::evaluate_down_to(Urgency least) {
  is_finding_ = false;
  const std::size_t count = take_arrivals().size() + worklist_.count_down_to(least);
  if (count == 0) return {};
  Pass pass{context_, rule_evaluator_, worklist_};
  storage::survey_if_many(context_.database, count, [&](const Snapshot& snapshot) {
    rules_changed_ = rule_evaluator_.load_rules(snapshot) || rules_changed_;
    list_arrivals(snapshot);
    for (const Urgency urgency : {Urgency::wet, Urgency::damp, Urgency::ordinary, Urgency::round}) {
      if (urgency > least || is_finding_) break;
      const auto began = steady_clock::now();
      for (Pass::Batch batch{}; (batch = pass.evaluate_batch(snapshot, urgency)) != Pass::Batch::none;) {
        const bool has_found = batch == Pass::Batch::with_changes && urgency != Urgency::round;
        const bool yields = pass.is_full() || (has_wet_arrival_ && urgency != Urgency::wet);
        if (!yields && steady_clock::now() - began < (has_found ? time_while_finding : time_for_a_queue)) continue;
        is_finding_ = has_found;
        break;
      }
    }
  });
  return pass.finish().map([this](bool has_untold) {
    if (has_untold) follow_up_.look_soon();
  });
}

// A sensor's own checks go first, so that what they find is an ordinary alert.
std::vector<Review> Evaluator::review_some() {
  const Time now = context_.now();
  std::vector<Review> reviews;
  has_more_to_review_ = false;
  storage::survey(context_.database, [&](const Snapshot& snapshot) {
    auto deadline = steady_clock::time_point::max();
    for (const storage::LateReadings& late : storage::late_readings::all(snapshot)) {
      if (!is_due(late, now) || !is_ours(snapshot, {.sensor = late.sensor}, now)) continue;
      if (worklist_.has({.sensor = late.sensor}, Urgency::round) || steady_clock::now() >= deadline) {
        has_more_to_review_ = true;
        continue;
      }
      try {
        reviews.push_back(review(snapshot, rule_evaluator_.rules(), late, now));
      } catch (const std::logic_error& error) {
        log::error("Looking through late readings met a fault in Dewline: {}", error.what());
        reviews.push_back({late});
      }
      if (reviews.size() == 1) deadline = steady_clock::now() + 100ms;
    }
  });
  return reviews;
}

// A review that is out of date is left out, and so is made again.
Result<> Evaluator::review_late_readings() {
  const std::vector<Review> reviews = review_some();
  if (reviews.empty()) return {};
  return context_.database.write([&](storage::Transaction& tx) -> Result<> {
    for (const auto& [late, handed_over, episodes] : reviews) {
      std::vector<SubjectKey> places;
      places.reserve(episodes.size());
      for (const Episode& episode : episodes) places.push_back(episode.location.about);
      const bool is_gone = !storage::alert_states::deleted_among(tx, places).empty();
      const Stored stored = is_gone ? Stored{} : store(context_, tx, handed_over, Haste::thorough);
      if (stored.has_untold) follow_up_.look_soon();
      if (is_gone || !stored.overtaken.empty()) {
        has_more_to_review_ = true;
        continue;
      }
      for (const Episode& episode : episodes) record(tx, episode, late.range, context_.now());
      storage::late_readings::remove(tx, late.sensor, late.version);
    }
    return {};
  });
}

// A heartbeat and a digest wait for this, so that one that is due at a start tells of the present.
Result<> Evaluator::end_round() {
  is_in_round_ = false;
  auto noted = note_round(context_, share_);
  if (!noted || share_.index != 0) return noted;
  follow_up_.look_soon();
  return follow_up_.work().and_then([this](bool /*has more to tell*/) { return queue_digests(context_); });
}

// What the clock makes due is the first share's work.
Result<bool> Evaluator::work() {
  list_routine_work();
  if (const auto evaluated = evaluate_down_to(Urgency::round); !evaluated) return pass_on(evaluated);
  if (is_finding_) return true;

  const Time now = context_.now();
  if (has_more_to_review_ || abs(now - reviewed_at_) >= 2s) {
    reviewed_at_ = now;
    if (const auto reviewed = review_late_readings(); !reviewed) return pass_on(reviewed);
    if (share_.index == 0) follow_up_.look_if_due(now);
  }
  if (is_in_round_ && worklist_.queue(Urgency::round).empty()) {
    if (const auto ended = end_round(); !ended) return pass_on(ended);
  }
  return follow_up_.work().map([this](bool has_more_to_tell) {
    return has_more_to_tell || worklist_.count_down_to(Urgency::round) > 0 || is_in_round_ || rules_changed_ ||
           has_more_to_review_;
  });
}

// Leaks and damp do not wait for the end of a rest, and nor do other readings if they are few.
Result<> Evaluator::keep_up(const std::stop_token& stop) {
  do {
    const auto began = steady_clock::now();
    const bool is_resting = began < rests_until_;
    const bool are_few = take_arrivals().size() + worklist_.count_down_to(Urgency::ordinary) <= 32;
    auto done = is_resting ? evaluate_down_to(are_few ? Urgency::ordinary : Urgency::damp)
                           : work().map([](bool /*more is waiting*/) {});
    if (!done) return done;
    const auto ended = steady_clock::now();
    if (!is_resting && !is_finding_) rests_until_ = ended + std::min<steady_clock::duration>(3 * (ended - began), 1s);
  } while ((is_finding_ || has_wet_arrival_) && !stop.stop_requested());
  return {};
}

std::shared_ptr<void> start_evaluating(Context& context, Share share) {
  const auto evaluator = std::make_shared<Evaluator>(context, share);
  return std::make_shared<TimedJob>("Watching for alerts", 200ms,
                                    [evaluator](const std::stop_token& stop) { return evaluator->keep_up(stop); });
}

}  // namespace dewline::service::alerts
