#include "service/today/agenda.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "service/alerts/last_round.hpp"
#include "service/alerts/sites.hpp"
#include "service/series/latest.hpp"
#include "service/series/periods.hpp"
#include "service/site/spaces.hpp"
#include "service/today/followed_figure.hpp"
#include "service/today/recent_past.hpp"
#include "storage/alerts/alerts.hpp"
#include "storage/db/survey.hpp"

namespace dewline::service::today {
namespace {

using alert::Alert;
using storage::Snapshot;

// The sensor that found the trouble, which need not be the one that its space goes by. If that sensor has not been
// there all the while, its earlier readings are of another room, and the space's are taken.
std::optional<SubjectId> subject_of(const Snapshot& snapshot, const Alert& alert, Time now) {
  const auto space = alert.space ? storage::spaces::find(snapshot, *alert.space) : std::nullopt;
  const auto sensor = alert.sensor ? storage::sensors::find(snapshot, *alert.sensor) : std::nullopt;
  if (!sensor) return space ? std::optional{SubjectId{SubjectKind::space, space->id}} : std::nullopt;
  if (!space || concern_of(alert.finding) == alert::Concern::device) return SubjectId{SubjectKind::sensor, sensor->id};
  const TimeRange compared{alert::range_compared(now).from, now};
  const auto placements = storage::placements::of_sensor(snapshot, sensor->key, compared);
  const bool has_stayed = std::ranges::any_of(placements, [&](const storage::Placement& one) {
    return one.space == space->key && one.role != storage::Placement::Role::cold_spot &&
           one.period.within(compared) == compared;
  });
  return has_stayed ? SubjectId{SubjectKind::sensor, sensor->id} : SubjectId{SubjectKind::space, space->id};
}

// A space's own series does not show what a further sensor in it has found, however lately that sensor came.
std::optional<SubjectId> shown_subject_of(const Snapshot& snapshot, const Alert& alert, Time now) {
  const auto sensor = alert.sensor ? storage::sensors::find(snapshot, *alert.sensor) : std::nullopt;
  const auto home = sensor ? home_of(snapshot, sensor->key, moment(now)) : std::nullopt;
  const bool is_further = home && !home->primary && home->role == storage::Placement::Role::air;
  return is_further ? SubjectId{SubjectKind::sensor, sensor->id} : subject_of(snapshot, alert, now);
}

// The subjects whose past some alerts are compared with, each once.
class Compared {
 public:
  void add(const SubjectId& subject, std::size_t alert) {
    const auto [known, is_new] = places_.try_emplace({subject.kind, subject.id}, ids_.size());
    if (is_new) {
      ids_.push_back(subject);
      alerts_.emplace_back();
    }
    alerts_[known->second].push_back(alert);
  }

  std::vector<Subject> subjects(const Snapshot& snapshot) const {
    return storage::in_batches(snapshot, ids_,
                               [&](const SubjectId& one) { return find_subject(snapshot, one.kind, one.id).value(); });
  }
  const std::vector<std::size_t>& alerts_of(std::size_t subject) const { return alerts_[subject]; }

 private:
  std::map<std::pair<SubjectKind, std::string>, std::size_t> places_;
  std::vector<SubjectId> ids_;
  std::vector<std::vector<std::size_t>> alerts_;
};

Compared compared_for(const Snapshot& snapshot, std::span<const Alert> alerts, Time now) {
  Compared compared;
  for (std::size_t at = 0; at < alerts.size(); ++at) {
    const auto subject = followed_figure_of(alerts[at].finding) ? subject_of(snapshot, alerts[at], now) : std::nullopt;
    if (subject) compared.add(*subject, at);
  }
  return compared;
}

std::vector<alert::Candidate> candidates_of(RecentPast& past, const Snapshot& snapshot, std::vector<Alert> alerts,
                                            Time now) {
  const Compared compared = compared_for(snapshot, alerts, now);
  std::vector<alert::Candidate> candidates;
  candidates.reserve(alerts.size());
  for (Alert& alert : alerts) {
    const alert::Concern concern = concern_of(alert.finding);
    candidates.push_back({std::move(alert), concern});
  }
  past.days_of(compared.subjects(snapshot), [&](std::size_t subject, const RecentDays& days) {
    for (const std::size_t at : compared.alerts_of(subject)) {
      const FollowedFigure followed = followed_figure_of(candidates[at].alert.finding).value();
      candidates[at].baseline = baseline_of(followed, days.compared, days.last, now);
    }
  });
  return candidates;
}

std::vector<Subject> watched_among(std::span<const Room> rooms) {
  std::vector<Subject> watched;
  for (const Room& room : rooms) {
    if (room.is_watched) watched.push_back(room.subject);
  }
  return watched;
}

Agenda::Item with_readings(Context& context, const Snapshot& snapshot, const alert::Item& item, Time now) {
  Agenda::Item entry{item};
  if (item.lead().concern != alert::Concern::outage) entry.subject = shown_subject_of(snapshot, item.lead().alert, now);
  if (!entry.subject) return entry;
  const Subject subject = find_subject(snapshot, entry.subject->kind, entry.subject->id).value();
  entry.latest = subject.key.space ? latest_in(context, snapshot, *subject.key.space, *subject.history, now)
                                   : latest_of(snapshot, *subject.history, now);
  return entry;
}

}  // namespace

std::string_view name_of(Status status) {
  constexpr std::array names{"needs_attention", "all_clear", "partly_clear", "not_watching", "not_judging", "starting"};
  return names.at(static_cast<std::size_t>(status));
}

Status Agenda::status() const {
  if (!is_being_judged) return has_just_started ? Status::starting : Status::not_judging;
  if (!items.empty()) return Status::needs_attention;
  if (watched_rooms == 0) return Status::not_watching;
  if (is_updating && !standing.empty()) return Status::starting;  // one of those may have got worse
  return unwatched_rooms > 0 ? Status::partly_clear : Status::all_clear;
}

Agenda agenda_of(Context& context, const Snapshot& snapshot, std::vector<Alert> recent, std::span<const Room> rooms,
                 Lag lag) {
  const Time now = context.now();
  std::set<std::string> unrecovered;
  for (const Alert& one : recent) {
    if (one.closure == alert::Closure::new_normal) unrecovered.insert(one.place);
  }
  std::erase_if(recent, [](const Alert& one) { return one.state == alert::State::resolved; });
  RecentPast past{context, snapshot, now, lag};
  alert::Ranking ranking =
      alert::rank(candidates_of(past, snapshot, std::move(recent), now), alerts::sites_of_spaces(snapshot), now);
  const std::size_t shown = std::min(ranking.items.size(), most_items);
  const std::vector<Subject> watched = watched_among(rooms);
  Agenda agenda{.time = now,
                .more = ranking.items.size() - shown,
                .standing = std::move(ranking.standing),
                .unrecovered = std::move(unrecovered),
                .watched_rooms = watched.size(),
                .unwatched_rooms = rooms.size() - watched.size(),
                .learning_rooms = past.count_learning(watched),
                .is_being_judged = alerts::are_being_judged(snapshot, now),
                .is_updating = past.is_updating()};
  for (const Room& room : rooms) {
    if (room.holds_loan && !room.is_watched) agenda.unwatched_loans.insert(room.subject.name);
  }
  agenda.items = storage::in_batches(snapshot, std::span{ranking.items}.first(shown), [&](const alert::Item& item) {
    return with_readings(context, snapshot, item, now);
  });
  return agenda;
}

std::vector<Refresher::Task> due_for_agenda(Context& context, const Snapshot& snapshot) {
  if (lag_for_estate(snapshot) == Lag::none) return {};
  read_ahead(snapshot, background_batch_size);
  const Time now = context.now();
  const auto alerts = storage::alerts::newest_first(snapshot, {.highest_state = alert::State::acknowledged});
  Compared compared = compared_for(snapshot, alerts, now);
  // A reader who does not see an alert's sensor has it compared with the space's past.
  for (std::size_t at = 0; at < alerts.size(); ++at) {
    if (alerts[at].space && followed_figure_of(alerts[at].finding))
      compared.add({SubjectKind::space, *alerts[at].space}, at);
  }
  return RecentPast{context, snapshot, now, Lag::none}.due_among(compared.subjects(snapshot),
                                                                 watched_among(rooms_of(snapshot, {}, now)));
}

}  // namespace dewline::service::today
