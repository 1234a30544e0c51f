#include "service/alerts/pass.hpp"

#include <algorithm>
#include <set>

#include "service/alerts/reading_feed.hpp"
#include "service/platform/log.hpp"

namespace dewline::service::alerts {
namespace {

using namespace std::chrono_literals;
using storage::Snapshot;
using storage::SubjectKey;

constexpr std::size_t batch_size = 256;
constexpr std::size_t most_in_a_pass = 3000;   // a survey keeps the readings of them all
constexpr std::size_t most_single_steps = 50;  // alerts open in bulk, but each other change takes some statements

// The subject's spaces with all their sensors, which come first.
std::vector<SubjectKey> room_of(const Snapshot& snapshot, SubjectKey subject, Time now) {
  std::vector<SubjectKey> spaces;
  if (subject.space) spaces.push_back(subject);
  std::vector<SubjectKey> all;
  if (subject.sensor) {
    all.push_back(subject);
    for (const auto& placement : storage::placements::of_sensor(snapshot, *subject.sensor, moment(now)))
      spaces.push_back({.space = placement.space});
  }
  for (const SubjectKey& space : spaces) {
    for (const auto& placement : storage::placements::in_space(snapshot, space.space.value(), moment(now)))
      all.push_back({.sensor = placement.sensor});
  }
  all.insert(all.end(), spaces.begin(), spaces.end());
  return all;
}

std::size_t count_single_steps(std::span<const Evaluation> evaluations) {
  std::size_t count = 0;
  for (const Evaluation& found : evaluations) {
    count += std::ranges::count_if(found.changes,
                                   [](const auto& one) { return one.first.kind != alert::Change::Kind::started; });
  }
  return count;
}

}  // namespace

Pass::~Pass() {
  if (is_finished_) return;
  for (const auto& [subject, reason] : taken_) worklist_.add(Urgency::ordinary, subject, reason);
}

// Those that wait in one room go together, so that its own series is judged once.
std::vector<Pass::Subjects> Pass::plan(const Snapshot& snapshot, Urgency urgency) const {
  const Time now = context_.now();
  std::vector<Subjects> groups;
  std::set<SubjectKey, storage::SubjectOrder> involved;
  for (const auto& [place, subject] : worklist_.queue(urgency)) {
    if (involved.size() >= batch_size) break;
    if (taken_.contains(subject) || involved.contains(subject)) continue;
    Subjects& group = groups.emplace_back();
    for (const SubjectKey& one : room_of(snapshot, subject, now)) {
      if (involved.insert(one).second && worklist_.has(one, std::max(urgency, Urgency::ordinary))) group.push_back(one);
    }
  }
  const Subjects all(involved.begin(), involved.end());
  storage::alert_states::read_ahead(snapshot, all);
  ReadingFeed::read_ahead(snapshot, all);
  return groups;
}

// A sensor and its space must report one episode of damp in one write, or each could open and resolve its own alert.
void Pass::evaluate_together(const Snapshot& snapshot, Subjects subjects, Haste haste,
                             std::vector<Evaluation>& evaluations) {
  for (std::size_t at = 0; at < subjects.size(); ++at) {
    const SubjectKey subject = subjects[at];
    if (taken_.contains(subject)) continue;
    const Reason reason = taken_[subject] =
        haste == Haste::hurried ? worklist_.take_in_a_hurry(subject) : worklist_.take(subject);
    try {
      Evaluation found = evaluator_.evaluate(snapshot, subject, reason, haste, context_.now());
      for (const SubjectKey& relative : found.relatives) {
        const bool passes_arrival_on = relative.space && reason.earliest_arrival;
        if (passes_arrival_on) worklist_.add(Urgency::ordinary, relative, {reason.earliest_arrival});
        if (passes_arrival_on || !found.changes.empty()) subjects.push_back(relative);
      }
      if (found.to_save) evaluations.push_back(std::move(found));
    } catch (const std::logic_error& error) {  // one subject's fault must not stop the checks of all others
      log::error("Watching for alerts met a fault in Dewline: {}", error.what());
    }
  }
}

Pass::Batch Pass::evaluate_batch(const Snapshot& snapshot, Urgency urgency) {
  const bool is_flood = urgency != Urgency::round && worklist_.count_down_to(urgency) > batch_size;
  const Haste haste = is_flood ? Haste::hurried : Haste::thorough;
  const std::vector<Subjects> groups = written_ ? plan(snapshot, urgency) : std::vector<Subjects>{};
  if (groups.empty()) return Batch::none;

  const auto deadline = std::chrono::steady_clock::now() + 250ms;
  std::vector<Evaluation> evaluations;
  std::size_t single_steps = 0;
  for (const Subjects& group : groups) {
    const std::size_t before = evaluations.size();
    evaluate_together(snapshot, group, haste, evaluations);
    single_steps += count_single_steps(std::span{evaluations}.subspan(before));
    if (single_steps >= most_single_steps || std::chrono::steady_clock::now() >= deadline) break;
  }
  if (evaluations.empty()) return Batch::calm;

  const bool has_changes = std::ranges::any_of(evaluations, [](const Evaluation& one) { return !one.changes.empty(); });
  await_write();
  write_ = std::async(std::launch::async, [&context = context_, evaluations = std::move(evaluations), haste] {
    return context.database.write(
        [&](storage::Transaction& tx) -> Result<Stored> { return store(context, tx, evaluations, haste); });
  });
  return has_changes ? Batch::with_changes : Batch::calm;
}

bool Pass::is_full() const { return taken_.size() >= most_in_a_pass; }

void Pass::await_write() {
  if (!write_.valid()) return;
  const Result<Stored> stored = write_.get();
  if (!stored) {
    written_ = pass_on(stored);
    return;
  }
  has_untold_ = has_untold_ || stored->has_untold;
  for (const SubjectKey& subject : stored->overtaken) worklist_.add(Urgency::ordinary, subject, taken_.at(subject));
}

Result<bool> Pass::finish() {
  await_write();
  is_finished_ = written_.has_value();
  return written_.map([this] { return has_untold_; });
}

}  // namespace dewline::service::alerts
