#include "service/alerts/lifecycle.hpp"

#include <algorithm>
#include <set>

#include "service/alerts/kind.hpp"
#include "service/alerts/last_round.hpp"
#include "service/alerts/sites.hpp"
#include "service/alerts/visibility.hpp"
#include "service/notify/destination_kind.hpp"
#include "service/notify/gathering.hpp"
#include "service/notify/messages.hpp"
#include "service/notify/outbox.hpp"
#include "service/today/agenda.hpp"
#include "storage/alerts/late_readings.hpp"
#include "storage/db/survey.hpp"

namespace dewline::service::alerts {
namespace {

using namespace std::chrono_literals;
using alert::Alert;
using alert::Event;
using alert::State;
using storage::Destination;
using storage::Snapshot;
using storage::Transaction;
namespace store = storage::alerts;

constexpr Seconds heartbeat_interval = 5min;
constexpr Seconds just_told = 10min;
constexpr Seconds week = std::chrono::weeks{1};
constexpr Seconds messages_kept_for = std::chrono::days{90};
constexpr std::size_t most_steps_at_once = 200;

bool is_in_its_spaces(const Snapshot& snapshot, const Alert& alert, const Destination& to) {
  if (!to.spaces || to.loan) return true;  // a loan's are found by `as_sent_to`
  const bool is_site_wide = kind_of(alert.finding.kind).model.scope == alert::Scope::site;
  const auto around = space_and_ancestors(snapshot, alert.space);
  return std::ranges::any_of(*to.spaces, [&](const std::string& space) {
    const bool is_its_site = is_site_wide && std::ranges::count(space_and_ancestors(snapshot, space), alert.space) > 0;
    return is_its_site || std::ranges::count(around, space) > 0;
  });
}

bool concerns(const Snapshot& snapshot, const Alert& alert, const Destination& to, Time now) {
  return to.enabled && !kind_of(to).is_heartbeat && alert.finding.severity >= to.min_severity &&
         is_in_its_spaces(snapshot, alert, to) && (!to.loan || as_sent_to(to, snapshot, alert, now));
}

// Those that are in its spaces, as it may get them.
std::vector<Alert> alerts_for(const Snapshot& snapshot, const std::vector<Alert>& all, const Destination& to,
                              Time now) {
  std::vector<Alert> its_own;
  for (const Alert& alert : all) {
    if (!is_in_its_spaces(snapshot, alert, to)) continue;
    if (auto sent = as_sent_to(to, snapshot, alert, now)) its_own.push_back(std::move(*sent));
  }
  return its_own;
}

Event next_event_for(const Destination& to, bool was_told) {
  if (was_told) return Event::reminded;
  return to.escalate_after ? Event::escalated : Event::opened;
}

// What the destination should now be told of an open alert, given when it last was.
std::optional<Event> event_due_for(const Snapshot& snapshot, const Alert& alert, const Destination& to,
                                   std::optional<Time> told_at, Time now) {
  const auto wait = told_at ? to.remind_every : to.escalate_after.value_or(0s);
  if (!wait || now - told_at.value_or(alert.opened_at) < *wait || !concerns(snapshot, alert, to, now))
    return std::nullopt;
  return next_event_for(to, told_at.has_value());
}

void notify(const Context& context, Transaction& tx, const Alert& alert, Event event, const Destination& to, Time now,
            bool follows_others = false) {
  const auto sent = as_sent_to(to, tx, alert, now);
  if (!sent) return;
  const alert::Message message = message_for(*sent, event, presentation_for(context, to), now);
  queue(tx, to, message, alert.id, now, gathered_until(tx, alert, event, to, now, follows_others));
  store::note_recipient(tx, alert.id, to.id, now);
  if (event == Event::reminded || event == Event::escalated) store::add_event(tx, {0, alert.id, now, event, to.name});
}

// Stores the alert's new state, and tells those who know of it.
void announce(const Context& context, Transaction& tx, const Alert& alert, Event event, Time now) {
  store::update_state(tx, alert);
  store::add_event(tx, {0, alert.id, now, event});
  for (const auto& [id, told_at] : store::recipients_of(tx, alert.id)) {
    const Destination to = storage::destinations::find(tx, id).value();
    if (to.enabled && (event != Event::resolved || to.notify_resolved)) notify(context, tx, alert, event, to, now);
  }
}

void tell_of_opening(const Context& context, Transaction& tx, const Alert& alert,
                     std::span<const Destination> destinations, Time now) {
  for (const Destination& to : destinations) {
    if (const auto event = event_due_for(tx, alert, to, std::nullopt, now)) notify(context, tx, alert, *event, to, now);
  }
}

std::int64_t open(const Context& context, Transaction& tx, std::string_view cause, const alert::Finding& finding,
                  const AlertLocation& location) {
  const Time now = context.now();
  const std::int64_t id =
      store::add(tx, cause, location.about, {.finding = finding, .place = location.place, .opened_at = now});
  store::add_event(tx, {0, id, now, Event::opened});
  tell_of_opening(context, tx, store::find(tx, id).value(), storage::destinations::all(tx), now);
  return id;
}

// In a few statements for all. Returns the alerts that they have opened, of which nobody has been told yet.
std::vector<std::int64_t> start_firing(Transaction& tx, std::span<const CheckChange> starts, Time now) {
  std::vector<std::string_view> causes(starts.size());
  std::ranges::transform(starts, causes.begin(), [](const auto& one) { return std::string_view{one.change->cause}; });
  auto by_cause = store::unresolved_for(tx, causes);
  std::vector<std::string_view> new_causes;
  for (const auto& [state_key, change, location] : starts) {
    if (!by_cause.try_emplace(change->cause).second) continue;
    store::add_later(tx, change->cause, location->about,
                     {.finding = change->finding.value(), .place = location->place, .opened_at = now});
    new_causes.emplace_back(change->cause);
  }
  std::vector<std::int64_t> opened;
  for (const auto& [cause, id] : store::unresolved_for(tx, new_causes)) opened.push_back(by_cause[cause] = id);
  std::ranges::sort(opened);
  for (const std::int64_t id : opened) store::add_event(tx, {0, id, now, Event::opened});
  for (const auto& [state_key, change, location] : starts)
    store::add_firing_check(tx, state_key, change->check, by_cause.at(change->cause));
  return opened;
}

// An alert of a flood may end before its messages have had their turn.
void tell_those_left_out(const Context& context, Transaction& tx, const Alert& alert, Time now) {
  auto left_out = storage::destinations::all(tx);
  const auto told = store::recipients_of(tx, alert.id);
  std::erase_if(left_out, [&](const Destination& to) {
    return told.contains(to.id) || to.escalate_after || to.created_at > alert.opened_at;
  });
  tell_of_opening(context, tx, alert, left_out, now);
}

void mark_resolved(Alert& alert, const alert::Change& stop, Time time) {
  alert.state = State::resolved;
  alert.resolved_at = time;
  alert.resolution = stop.closure ? alert::Resolution::no_longer_watched : alert::Resolution::cleared;
  alert.closure = stop.closure;
  alert.ended_at = stop.ended_at;
  alert.snoozed_until.reset();
}

void resolve(const Context& context, Transaction& tx, std::int64_t id, const alert::Change& stop) {
  const Time now = context.now();
  Alert alert = store::find(tx, id).value();
  if (alert.state == State::open) tell_those_left_out(context, tx, alert, now);
  mark_resolved(alert, stop, now);
  announce(context, tx, alert, Event::resolved, now);
  store::forget_recipients(tx, id);
}

// The alert goes along, with its history and its snooze, unless other checks keep it where it is or the new place has
// one already.
void follow_sensor(const Context& context, Transaction& tx, std::int64_t state_key, const alert::Change& change,
                   const AlertLocation& location) {
  const auto id = store::of_firing_check(tx, state_key, change.check);
  if (!id) return;
  const Alert alert = store::find(tx, *id).value();
  const auto there = store::unresolved_for(tx, change.cause);
  const bool is_only_check = store::count_firing_checks(tx, *id) == 1;
  if (there == id || (!there && is_only_check)) {
    store::relocate(tx, *id, change.cause, location.about, location.place);
    if (alert.place != location.place) store::add_event(tx, {0, *id, context.now(), Event::moved, location.place});
    return;
  }
  store::add_firing_check(tx, state_key, change.check,
                          there ? *there : open(context, tx, change.cause, alert.finding, location));
  if (is_only_check) resolve(context, tx, *id, {.closure = alert::Closure::joined});
}

std::optional<Alert> alert_of(const Snapshot& snapshot, const Episode& episode) {
  const alert::Finding& found = episode.start.finding.value();
  storage::SubjectKey about = episode.location.about;
  if (!episode.is_shared) about.space.reset();
  for (const Alert& known : store::overlapping(snapshot, found.kind, about, episode.period())) {
    const bool is_same_side = (known.finding.value > known.finding.limit) == (found.value > found.limit);
    if (known.finding.quantity == found.quantity && is_same_side) return known;
  }
  return std::nullopt;
}

// Any sensor can show that the trouble lasted longer. Only the one that found it can show that it ended sooner.
void correct_times(Transaction& tx, Alert alert, const Episode& episode, TimeRange late) {
  const TimeRange period = episode.period();
  if (period.from < alert.finding.since) store::update_since(tx, alert.id, period.from);
  if (!alert.ended_at || !episode.stop.value().ended_at) return;
  const auto sensor = episode.location.about.sensor;
  const auto sensor_id = sensor ? std::optional{storage::sensors::find(tx, *sensor).value().id} : std::nullopt;
  if (period.to < *alert.ended_at && (sensor_id != alert.sensor || !late.contains(period.to))) return;
  alert.ended_at = period.to;
  alert.resolved_at = std::max(period.to, alert.resolved_at.value());
  store::update_state(tx, alert);
}

void reopen(const Context& context, Transaction& tx, std::int64_t id, Time now, Event event = Event::reopened) {
  Alert alert = store::find(tx, id).value();
  alert.state = State::open;
  alert.acknowledged_at.reset();
  alert.snoozed_until.reset();
  announce(context, tx, alert, event, now);
}

// New figures are only stored. Other trouble, or the same a day sooner, is news even to one who has acknowledged it.
void revise(const Context& context, Transaction& tx, std::int64_t state_key, const alert::Change& change) {
  const auto id = store::of_firing_check(tx, state_key, change.check);
  if (!id) return;
  const alert::Finding before = store::find(tx, *id).value().finding;
  const alert::Finding& found = change.finding.value();
  store::update_finding(tx, *id, found);
  const bool is_sooner = found.expected_at.value() + 24h <= before.expected_at;
  if (is_sooner || found.diagnosis != before.diagnosis || found.quantity != before.quantity) {
    reopen(context, tx, *id, context.now(), Event::revised);
  }
}

// The last Monday, at eight in the morning.
Time last_digest_time(const TimeZone& zone, Time now) {
  using namespace std::chrono;
  const local_days today = floor<days>(zone.to_local(now) - 8h);
  return zone.to_utc(today - (weekday{today} - Monday) + 8h).earlier;
}

bool digest_is_due(const Context& context, const Destination& to, Time now) {
  return to.enabled && to.weekly_digest && to.routine_at < last_digest_time(context.time_zone(), now);
}

alert::Message digest_for(Context& context, const Snapshot& snapshot, const Destination& to, Time now) {
  const Caller reader = reader_at(to, snapshot);
  auto alerts =
      alerts_for(snapshot, store::newest_first(snapshot, {.unresolved_in = {now - week, latest_time}}), to, now);
  std::erase_if(alerts, [&](const Alert& alert) { return !reader.dates_in(alert.space).contains(now); });
  auto rooms = present_rooms_of(snapshot, reader, now);
  std::erase_if(rooms, [&](const Room& room) { return !to.loan && to.spaces && !room.is_within(*to.spaces); });
  return weekly_digest(today::agenda_of(context, snapshot, alerts, rooms), alerts,
                       to.loan ? 0 : storage::outbox::count_undelivered(snapshot), presentation_for(context, to));
}

bool heartbeat_is_due(const Destination& to, Time now) {
  return to.enabled && kind_of(to).is_heartbeat && now - to.routine_at >= heartbeat_interval;
}

void queue_routine(Transaction& tx, Destination to, const alert::Message& message, Time now) {
  queue(tx, to, message, std::nullopt, now);
  to.routine_at = now;
  storage::destinations::save(tx, to);
}

// A heartbeat goes through the evaluator and the outbox, so it stops when either of them does, on any server.
void queue_heartbeat(Transaction& tx, const Destination& to, Time now) {
  storage::outbox::remove_all_for(tx, to.id);
  queue_routine(tx, to, {.title = "Heartbeat"}, now);
}

// One message should cover a whole outage, so it waits a little for the readings that are still to be reviewed.
bool summary_is_due(const Snapshot& snapshot, Time now) {
  const auto missed = store::awaiting_summary(snapshot);
  const auto has_waited = [&](const Alert& alert) { return abs(now - alert.noticed_at.value()) >= 2min; };
  return !missed.empty() && (std::ranges::any_of(missed, has_waited) || storage::late_readings::all(snapshot).empty());
}

// A second contact is only for alerts that nobody answers, and these need no answer.
void queue_summary(const Context& context, Transaction& tx, Time now) {
  const auto missed = store::awaiting_summary(tx);
  for (const Destination& to : storage::destinations::all(tx)) {
    std::vector<Alert> its_own = missed;
    std::erase_if(its_own, [&](const Alert& alert) { return to.escalate_after || !concerns(tx, alert, to, now); });
    its_own = alerts_for(tx, its_own, to, now);
    if (!its_own.empty()) queue(tx, to, missed_summary(its_own, presentation_for(context, to), now), std::nullopt, now);
  }
  store::note_summary_made(tx);
}

using Recipients = std::map<std::int64_t, Time>;  // by destination

std::optional<Time> told_at_in(const Recipients& recipients, std::int64_t destination) {
  const auto found = recipients.find(destination);
  return found != recipients.end() ? std::optional{found->second} : std::nullopt;
}

// For people, what is due for one alert of an incident is brought forward for the others, and so comes as one message.
void add_messages(std::deque<DueMessage>& messages, const Snapshot& snapshot, const alert::Incident& incident,
                  const Destination& to, std::map<std::int64_t, Recipients>& told, Time now) {
  const auto told_at = [&](const Alert& alert) { return told_at_in(told[alert.id], to.id); };
  std::set<std::optional<Event>> due;
  for (const Alert& alert : incident) due.insert(event_due_for(snapshot, alert, to, told_at(alert), now));
  bool follows_others = std::ranges::any_of(incident, [&](const Alert& one) { return told_at(one).has_value(); });
  for (const Alert& alert : incident) {
    const Event event = next_event_for(to, told_at(alert).has_value());
    if (!due.contains(event) || !concerns(snapshot, alert, to, now)) continue;
    const bool may_be_early = !kind_of(to).is_program && told_at(alert) < now - just_told;
    if (!may_be_early && !event_due_for(snapshot, alert, to, told_at(alert), now)) continue;
    messages.push_back({alert.id, alert.finding.severity, to.id, told_at(alert), std::exchange(follows_others, true)});
  }
}

// Someone may have answered the alert since, or another server may have queued the message.
void queue_if_still_due(const Context& context, Transaction& tx, const DueMessage& due, Time now) {
  if (told_at_in(store::recipients_of(tx, due.alert), due.destination) != due.told_at) return;
  const Alert alert = store::find(tx, due.alert).value();
  const auto to = storage::destinations::find(tx, due.destination);
  if (alert.state != State::open || !to || !concerns(tx, alert, *to, now)) return;
  notify(context, tx, alert, next_event_for(*to, due.told_at.has_value()), *to, now, due.follows_others);
}

using Steps = std::vector<std::function<void(Transaction&)>>;

// An alert has at most one kind of step, since each is worked out from the state before all of them.
Steps steps_due(const Context& context, const Snapshot& snapshot, Time now) {
  Steps steps;
  for (const std::int64_t id : store::unresolved_without_firing_check(snapshot)) {
    steps.emplace_back(
        [id, &context](Transaction& tx) { resolve(context, tx, id, {.closure = alert::Closure::sensor_changed}); });
  }
  if (!steps.empty()) return steps;
  for (const std::int64_t id : store::snoozed_until(snapshot, now)) {
    steps.emplace_back([id, now, &context](Transaction& tx) { reopen(context, tx, id, now); });
  }
  for (const Destination& to : storage::destinations::all(snapshot)) {
    if (heartbeat_is_due(to, now) && are_being_judged(snapshot, now))
      steps.emplace_back([to, now](Transaction& tx) { queue_heartbeat(tx, to, now); });
  }
  if (summary_is_due(snapshot, now)) {
    steps.emplace_back([now, &context](Transaction& tx) { queue_summary(context, tx, now); });
  }
  return steps;
}

Result<> take_steps(Context& context, Time now) {
  if (context.database.read([&](const Snapshot& snapshot) { return steps_due(context, snapshot, now).empty(); }))
    return {};
  return context.database.write([&](Transaction& tx) -> Result<> {
    Steps steps = steps_due(context, tx, now);
    steps.resize(std::min(steps.size(), most_steps_at_once));
    for (const auto& step : steps) step(tx);
    storage::outbox::remove_finished(tx, now - messages_kept_for);
    return {};
  });
}

bool is_start(const CheckChange& one) { return one.change->kind == alert::Change::Kind::started; }

void record_one(const Context& context, Transaction& tx, const CheckChange& one) {
  const alert::Change& change = *one.change;
  if (change.kind == alert::Change::Kind::moved) {
    follow_sensor(context, tx, one.state_key, change, *one.location);
  } else if (change.kind == alert::Change::Kind::revised) {
    revise(context, tx, one.state_key, change);
  } else if (const auto ended = store::remove_firing_check(tx, one.state_key, change.check)) {
    resolve(context, tx, *ended, change);
  }
}

}  // namespace

bool record(const Context& context, Transaction& tx, std::span<const CheckChange> changes,
            std::chrono::milliseconds time_to_tell) {
  const auto deadline = std::chrono::steady_clock::now() + time_to_tell;
  bool has_untold = false;
  for (auto next = changes.begin(); next != changes.end();) {
    if (!is_start(*next)) {
      record_one(context, tx, *next++);
      continue;
    }
    const auto first = std::exchange(next, std::find_if_not(next, changes.end(), is_start));
    const Time now = context.now();
    const auto destinations = storage::destinations::all(tx);
    for (const std::int64_t id : start_firing(tx, {first, next}, now)) {
      if (destinations.empty()) break;
      has_untold = std::chrono::steady_clock::now() >= deadline;
      if (has_untold) break;
      tell_of_opening(context, tx, store::find(tx, id).value(), destinations, now);
    }
  }
  return has_untold;
}

void record(Transaction& tx, const Episode& episode, TimeRange late, Time now) {
  if (const auto known = alert_of(tx, episode)) {
    correct_times(tx, *known, episode, late);
    return;
  }
  Alert missed{.finding = episode.start.finding.value(),
               .place = episode.location.place,
               .opened_at = episode.start.time,
               .noticed_at = now};
  mark_resolved(missed, episode.stop.value(), episode.stop.value().time);
  missed.id = store::add(tx, episode.start.cause, episode.location.about, missed);
  store::update_state(tx, missed);
  store::add_event(tx, {0, missed.id, now, Event::noticed});
}

void FollowUp::look_if_due(Time now) {
  constexpr std::size_t alerts_for_each_second = 500;
  if (abs(now - looked_at_) >= Seconds{open_count_ / alerts_for_each_second}) must_look_ = true;
}

Result<> FollowUp::look() {
  const Time now = looked_at_ = context_.now();
  if (auto taken = take_steps(context_, now); !taken) return taken;
  due_.clear();
  storage::survey(context_.database, [&](const Snapshot& snapshot) {
    const auto destinations = storage::destinations::all(snapshot);
    if (destinations.empty()) return;
    auto open = store::newest_first(snapshot, {.highest_state = State::open});
    open_count_ = open.size();
    if (open.empty()) return;
    auto told = store::all_recipients(snapshot);
    for (const alert::Incident& incident : incidents_of(std::move(open), sites_of_spaces(snapshot))) {
      for (const Destination& to : destinations) add_messages(due_, snapshot, incident, to, told, now);
    }
  });
  std::ranges::stable_sort(due_, std::greater{}, &DueMessage::severity);
  must_look_ = false;
  return {};
}

Result<> FollowUp::queue_some() {
  const auto count = context_.database.write([&](Transaction& tx) -> Result<std::ptrdiff_t> {
    const auto deadline = std::chrono::steady_clock::now() + 100ms;
    const Time now = context_.now();
    auto next = due_.begin();
    do {
      queue_if_still_due(context_, tx, *next, now);
    } while (++next != due_.end() && std::chrono::steady_clock::now() < deadline);
    storage::outbox::remove_finished(tx, now - messages_kept_for);
    return next - due_.begin();
  });
  return count.map([this](std::ptrdiff_t done) { due_.erase(due_.begin(), due_.begin() + done); });
}

Result<bool> FollowUp::work() {
  return (must_look_ ? look() : Result<>{})
      .and_then([this] { return due_.empty() ? Result<>{} : queue_some(); })
      .map([this] { return !due_.empty(); });
}

// A digest goes through readings, so it is made before the write lock is taken.
Result<> queue_digests(Context& context) {
  const Time now = context.now();
  std::map<std::int64_t, alert::Message> digests;  // by destination
  context.database.read([&](const Snapshot& snapshot) {
    for (const Destination& to : storage::destinations::all(snapshot)) {
      if (digest_is_due(context, to, now)) digests[to.id] = digest_for(context, snapshot, to, now);
    }
  });
  if (digests.empty()) return {};
  return context.database.write([&](Transaction& tx) -> Result<> {
    for (const auto& [id, digest] : digests) {
      const auto to = storage::destinations::find(tx, id);
      if (to && digest_is_due(context, *to, now)) queue_routine(tx, *to, digest, now);
    }
    return {};
  });
}

std::vector<std::string> space_and_ancestors(const Snapshot& snapshot, const std::optional<std::string>& space) {
  std::vector<std::string> ids;
  if (const auto found = space ? storage::spaces::find(snapshot, *space) : std::nullopt) {
    for (storage::Space& around : storage::spaces::lineage(snapshot, found->key)) ids.push_back(std::move(around.id));
  }
  return ids;
}

}  // namespace dewline::service::alerts
