#include "service/alerts/rule_evaluator.hpp"

#include <algorithm>

#include "service/alerts/kind.hpp"
#include "service/alerts/reading_feed.hpp"

namespace dewline::service::alerts {
namespace {

// Until so many have come, taking them again is cheaper than saving how far the checks have read.
constexpr std::size_t readings_between_saves = 12;

void allow_for_late_readings(alert::AlertState& state, const ReadingFeed& feed, const Reason& reason, Time now) {
  constexpr Seconds lateness_worth_new_sums = std::chrono::hours{3};
  state.notice_revision(feed.revision());
  if (reason.may_have_missed_readings) {
    if (feed.has_had_late_readings()) state.restart_sums();
    state.go_back_to(now - oldest_that_alerts);
  }
  if (!reason.earliest_arrival) return;
  if (*reason.earliest_arrival < state.progress().to - lateness_worth_new_sums) state.restart_sums();
  state.go_back_to(*reason.earliest_arrival);
}

AlertLocation location_of(const MonitoredSubject& subject, const alert::Change& change) {
  if (!change.finding) return {};
  const auto& lineage = subject.lineage;
  if (kind_of(change.finding->kind).model.scope == alert::Scope::site) {
    return lineage.empty() ? AlertLocation{} : AlertLocation{{.space = lineage.back().key}, lineage.back().name};
  }
  AlertLocation location{.about = subject.key};
  for (const storage::Space& around : lineage) location.place += (location.place.empty() ? "" : ", ") + around.name;
  if (!lineage.empty()) location.about.space = lineage.front().key;
  const auto series =
      std::ranges::find(subject.secondary, change.series, [](const SecondarySeries& one) { return one.placement.id; });
  const auto sensor = series == subject.secondary.end()
                          ? subject.sensor
                          : storage::sensors::find(subject.snapshot, series->placement.sensor);
  if (sensor) {
    location.about.sensor = sensor->key;
    const std::string name = sensor->display_name();
    location.place = lineage.empty() ? name : fmt::format("{} (sensor {})", location.place, name);
  }
  return location;
}

}  // namespace

Evaluation RuleEvaluator::evaluate(const storage::Snapshot& snapshot, storage::SubjectKey key, const Reason& reason,
                                   Time now) {
  const auto subject = MonitoredSubject::find(snapshot, key, now);
  if (!subject) return {key};
  const ReadingFeed feed{*subject};
  const storage::SavedAlertState saved = storage::alert_states::of(snapshot, key);
  alert::AlertState state{saved.state, rules_.checks_for(*subject), now,
                          std::min(feed.newest_live(), reason.earliest_arrival.value_or(latest_time))};
  allow_for_late_readings(state, feed, reason, now);
  const bool was_adjusted = state.save() != saved.state;
  const alert::Notes notes_before = state.notes;

  const std::size_t reading_count = feed.feed(state);
  state.clear_overdue();
  for (const AlertKind* kind : all_kinds()) {
    if (kind->inspect != nullptr) kind->inspect({*subject, reason.earliest_arrival.has_value(), contacts_}, state);
  }

  Evaluation result{.subject = key, .relatives = subject->relatives};
  for (const alert::Change& change : state.changes())
    result.changes.emplace_back(change, location_of(*subject, change));
  if (was_adjusted || reading_count >= readings_between_saves || !result.changes.empty() ||
      state.notes != notes_before) {
    if (std::string text = state.save(); text != saved.state) result.to_save = {saved.version, std::move(text)};
  }
  return result;
}

}  // namespace dewline::service::alerts
