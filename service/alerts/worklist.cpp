#include "service/alerts/worklist.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace dewline::service::alerts {
namespace {

std::size_t index_of(Urgency urgency) { return static_cast<std::size_t>(urgency); }

}  // namespace

void Worklist::add(Urgency urgency, storage::SubjectKey subject, const Reason& reason) {
  auto& [known, places] = entries_[subject];
  known.may_have_missed_readings = known.may_have_missed_readings || reason.may_have_missed_readings;
  known.was_hurried = known.was_hurried || reason.was_hurried;
  if (reason.earliest_arrival) {
    known.earliest_arrival = std::min(*reason.earliest_arrival, known.earliest_arrival.value_or(latest_time));
  }
  if (std::uint64_t& place = places.at(index_of(urgency)); place == 0) {
    place = ++last_place_;
    queues_.at(index_of(urgency)).emplace(place, subject);
  }
}

Reason Worklist::take(storage::SubjectKey subject) {
  const auto taken = entries_.extract(subject);
  if (!taken) return {};
  leave_queues(taken.mapped(), Urgency::round);
  return taken.mapped().reason;
}

Reason Worklist::take_in_a_hurry(storage::SubjectKey subject) {
  Entry& entry = entries_[subject];
  leave_queues(entry, Urgency::ordinary);
  if (entry.reason.earliest_arrival) entry.reason.was_hurried = true;
  return {.earliest_arrival = std::exchange(entry.reason.earliest_arrival, std::nullopt)};
}

void Worklist::leave_queues(Entry& entry, Urgency least) {
  for (std::size_t at = 0; at <= index_of(least); ++at) queues_.at(at).erase(std::exchange(entry.places.at(at), 0));
}

std::size_t Worklist::count_down_to(Urgency least) const {
  std::size_t count = 0;
  for (const Queue& queue : std::span{queues_}.first(index_of(least) + 1)) count += queue.size();
  return count;
}

bool Worklist::has(storage::SubjectKey subject, Urgency least) const {
  const auto found = entries_.find(subject);
  return found != entries_.end() && std::ranges::any_of(std::span{found->second.places}.first(index_of(least) + 1),
                                                        [](std::uint64_t place) { return place != 0; });
}

}  // namespace dewline::service::alerts
