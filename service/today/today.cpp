#include "service/today/today.hpp"

#include "service/alerts/visibility.hpp"
#include "service/series/kept_result.hpp"
#include "service/series/latest.hpp"
#include "storage/db/survey.hpp"

namespace dewline::service {
namespace {

// All that the agenda needs of the last week's: those that are unresolved, and those that were taken as a new normal.
std::vector<alert::Alert> alerts_seen_by(const Caller& caller, const storage::Snapshot& snapshot, Time now) {
  auto all = storage::alerts::newest_first(snapshot, {.highest_state = alert::State::acknowledged});
  std::ranges::move(storage::alerts::closed_since(snapshot, alert::Closure::new_normal, now - std::chrono::weeks{1}),
                    std::back_inserter(all));
  std::erase_if(all, [&](const alert::Alert& one) { return !caller.dates_in(one.space).contains(now); });
  const auto as_seen = [&](const alert::Alert& one) { return as_seen_by(caller, snapshot, one, now); };
  std::vector<alert::Alert> seen;
  for (auto& shown : storage::in_batches(snapshot, all, as_seen)) {
    if (shown) seen.push_back(std::move(*shown));
  }
  return seen;
}

}  // namespace

today::Agenda Today::agenda(const Caller& caller) const {
  today::Agenda agenda = storage::survey(context_.database, [&](const storage::Snapshot& snapshot) {
    const Time now = context_.now();
    read_ahead(snapshot);
    return today::agenda_of(context_, snapshot, alerts_seen_by(caller, snapshot, now),
                            present_rooms_of(snapshot, caller, now), lag_for_estate(snapshot));
  });
  agenda.has_just_started = abs(agenda.time - started_at_) < std::chrono::minutes{2};
  if (agenda.is_updating) refresher_.hurry();
  return agenda;
}

std::vector<alert::Alert> Today::standing(const Caller& caller) const {
  return storage::survey(context_.database, [&](const storage::Snapshot& snapshot) {
    read_ahead(snapshot);
    const auto seen = alerts_seen_by(caller, snapshot, context_.now());
    today::Agenda agenda = today::agenda_of(context_, snapshot, seen, {}, lag_for_estate(snapshot));
    if (agenda.is_updating) agenda = today::agenda_of(context_, snapshot, seen, {}, Lag::none);
    return std::move(agenda.standing);
  });
}

}  // namespace dewline::service
