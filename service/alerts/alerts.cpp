#include "service/alerts/alerts.hpp"

#include <set>

#include "core/base/validator.hpp"
#include "service/accounts/audit.hpp"
#include "service/alerts/subject_filter.hpp"
#include "service/alerts/visibility.hpp"
#include "storage/db/survey.hpp"

namespace dewline::service {
namespace {

using alert::Alert;
using storage::Snapshot;

Result<AlertDetails> find_details(const Caller& caller, const Snapshot& snapshot, std::string_view id, Time now) {
  auto alert = storage::alerts::find(snapshot, parse_integer(id).value_or(0));
  if (alert) alert = as_seen_by(caller, snapshot, *alert, now);
  if (!alert) return not_found("There is no alert {}.", quote(id));
  return AlertDetails{*alert, history_seen_by(caller, snapshot, *alert)};
}

void store_acknowledged(storage::Transaction& tx, Alert& alert, const Caller& caller, Time now,
                        std::optional<Time> until, const std::optional<std::string>& note) {
  alert.state = alert::State::acknowledged;
  alert.acknowledged_at = alert.acknowledged_at.value_or(now);
  alert.snoozed_until = until;
  storage::alerts::update_state(tx, alert);
  storage::alerts::add_event(tx, {.alert = alert.id,
                                  .time = now,
                                  .event = until ? alert::Event::snoozed : alert::Event::acknowledged,
                                  .note = note,
                                  .actor = caller.name.empty() ? std::nullopt : std::optional{caller.name},
                                  .snoozed_until = until});
}

}  // namespace

Result<Page<Alert>> Alerts::list(const Caller& caller, const AlertQuery& query, std::size_t limit) const {
  return storage::survey(context_.database, [&](const Snapshot& snapshot) -> Result<Page<Alert>> {
    const auto named = alerts::SubjectFilter::find(snapshot, query.sensor, query.space);
    if (!named) return pass_on(named);
    const storage::alerts::Filter filter{.lowest_state = query.lowest_state,
                                         .highest_state = query.highest_state,
                                         .kind = query.kind,
                                         .sensor = named->keys().sensor,
                                         .space = named->keys().space,
                                         .unresolved_in = query.unresolved_in,
                                         .before = query.before,
                                         .severity = query.severity};
    const auto found = storage::alerts::newest_first(snapshot, filter, caller.is_limited() ? SIZE_MAX : limit + 1);
    const auto as_seen = [&](const Alert& one) { return as_seen_by(caller, snapshot, one, context_.now()); };
    std::vector<Alert> seen;
    for (auto& shown : storage::in_batches(snapshot, found, as_seen)) {
      if (shown && seen.size() <= limit) seen.push_back(std::move(*shown));
    }
    return Page<Alert>::of(std::move(seen), limit);
  });
}

Result<AlertDetails> Alerts::get(const Caller& caller, std::string_view id) const {
  return context_.database.read(
      [&](const Snapshot& snapshot) { return find_details(caller, snapshot, id, context_.now()); });
}

Result<AlertDetails> Alerts::acknowledge(const Caller& caller, std::string_view id,
                                         const std::optional<std::string>& note) {
  return mark_acknowledged(caller, id, std::nullopt, note);
}

Result<std::vector<Alert>> Alerts::acknowledge_all(const Caller& caller, const std::vector<std::int64_t>& ids,
                                                   const std::optional<std::string>& note) {
  constexpr std::size_t most_at_once = 1000;
  if (ids.empty() || ids.size() > most_at_once) return invalid("alerts: Give from 1 to {} of them.", most_at_once);
  return write_audited(context_, caller, [&](storage::Transaction& tx) -> Result<std::vector<Alert>> {
    std::vector<Alert> all;
    for (const std::int64_t id : std::set(ids.begin(), ids.end())) {
      auto alert = storage::alerts::find(tx, id);
      if (alert) alert = as_seen_by(caller, tx, *alert, context_.now());
      if (!alert) return not_found("There is no alert {}.", id);
      if (alert->state == alert::State::open)
        store_acknowledged(tx, *alert, caller, context_.now(), std::nullopt, note);
      all.push_back(std::move(*alert));
    }
    return all;
  });
}

Result<AlertDetails> Alerts::snooze(const Caller& caller, std::string_view id, const Snooze& asked,
                                    const TimeZone& zone) {
  constexpr Seconds longest = std::chrono::days{366};
  Validator validator;
  validator.check_range("duration_s", asked.duration, Seconds{1}, longest);
  if (asked.until.has_value() == asked.duration.has_value())
    validator.refuse("until", "Give either it or `duration_s`.");
  if (!validator.verdict()) return pass_on(validator.verdict());
  const Time now = context_.now();
  const Time until = asked.until ? asked.until->in(zone) : now + asked.duration.value();
  if (until <= now || until > now + longest) return invalid("until: It must be within the coming year.");
  return mark_acknowledged(caller, id, until, asked.note);
}

Result<AlertDetails> Alerts::mark_acknowledged(const Caller& caller, std::string_view id, std::optional<Time> until,
                                               const std::optional<std::string>& note) {
  const std::int64_t number = parse_integer(id).value_or(0);
  return write_audited(context_, caller, [&](storage::Transaction& tx) -> Result<AlertDetails> {
    auto alert = storage::alerts::find(tx, number);
    if (!alert || !as_seen_by(caller, tx, *alert, context_.now())) return not_found("There is no alert {}.", number);
    if (alert->state == alert::State::resolved) return fail(ErrorKind::conflict, "This alert is closed already.");
    store_acknowledged(tx, *alert, caller, context_.now(), until, note);
    return find_details(caller, tx, id, context_.now());
  });
}

}  // namespace dewline::service
