#include "service/alerts/rule_evaluator.hpp"

#include <algorithm>

#include "service/alerts/kind.hpp"
#include "service/alerts/normals.hpp"
#include "service/alerts/reading_feed.hpp"
#include "service/alerts/sites.hpp"

namespace dewline::service::alerts {
namespace {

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

// A check that is new, or has gone back for a late reading, reads only the last two days. Trouble that fills them is
// followed back from there, twice as far each time.
Time start_of_trouble(const ReadingFeed& feed, const alert::Check& check, const alert::Finding& finding, Time now) {
  constexpr Seconds day = std::chrono::days{1};
  Time since = finding.since;
  const bool can_be_followed =
      !check.is_inspected() && check.model->is_about_climate() && !check.model->measurement.sums_over;
  if (!can_be_followed || finding.time - since < day + check.hold) return since;
  for (Time from = since; since < from + day;) {
    from -= finding.time - from;
    auto past = alert::AlertState::starting_at(from, {check}, now);
    feed.feed(past, moment(finding.time));
    if (past.changes().empty()) break;
    since = std::min(since, past.changes().front().finding.value().since);
  }
  return since;
}

}  // namespace

AlertLocation location_of(const MonitoredSubject& subject, const alert::Change& change) {
  if (change.kind == alert::Change::Kind::stopped) return {};
  const auto& lineage = subject.lineage;
  if (change.finding && kind_of(change.finding->kind).model.scope == alert::Scope::site) {
    const auto site = nearest_site(lineage);
    if (!site) return {};
    return {{.space = site}, storage::spaces::find(subject.snapshot, *site).value().name};
  }
  AlertLocation location{.about = subject.key};
  for (const storage::Space& around : lineage) location.place += (location.place.empty() ? "" : ", ") + around.name;
  if (!lineage.empty()) location.about.space = lineage.front().key;
  const auto lead = std::ranges::find(subject.placements, change.series, &storage::Placement::id);
  const auto sensor =
      lead == subject.placements.end() ? subject.sensor : storage::sensors::find(subject.snapshot, lead->sensor);
  if (sensor) {
    location.about.sensor = sensor->key;
    const std::string name = sensor->display_name();
    location.place = lineage.empty() ? name : fmt::format("{} (sensor {})", location.place, name);
  }
  return location;
}

RuleEvaluator::RuleEvaluator(Context& context) : context_(context), normals_(std::make_shared<Normals>()) {}

void RuleEvaluator::note_foreign_arrival(storage::SensorKey sensor, Time earliest, Time now) {
  normals_->note_arrival({.sensor = sensor}, earliest, now);
}

Evaluation RuleEvaluator::evaluate(const storage::Snapshot& snapshot, storage::SubjectKey key, const Reason& reason,
                                   Haste haste, Time now) {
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
  if (reason.earliest_arrival) normals_->note_arrival(key, *reason.earliest_arrival, now);
  const bool has_new_readings = reason.earliest_arrival || reason.was_hurried;
  const Inspection inspection{*subject, has_new_readings, contacts_, *normals_, feed, context_};
  for (const AlertKind* kind : all_kinds()) {
    if (kind->inspect != nullptr && (haste == Haste::thorough || !kind->can_wait)) kind->inspect(inspection, state);
  }

  Evaluation result{.subject = key, .relatives = subject->relatives, .latest_figures = state.latest_figures()};
  for (alert::Change change : state.changes()) {
    if (change.finding) {
      change.finding->since = start_of_trouble(feed, state.check_named(change.check), *change.finding, now);
    }
    result.changes.emplace_back(change, location_of(*subject, change));
  }
  // A check that fires is saved with each reading, since a new limit is held against its last figure.
  if (was_adjusted || reading_count >= readings_between_saves || !result.changes.empty() ||
      !result.latest_figures.empty() || state.notes != notes_before) {
    if (std::string text = state.save(); text != saved.state) result.to_save = {saved.version, std::move(text)};
  }
  return result;
}

}  // namespace dewline::service::alerts
