#include "storage/alerts/alerts.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "storage/db/installation.hpp"
#include "storage/db/many_rows.hpp"
#include "storage/db/survey.hpp"

namespace dewline::storage {
namespace {

using alert::State;

constexpr std::string_view revision_setting = "alert_rules_revision";
constexpr std::string_view rule_columns =
    "sensor, space, subtree, kind, quantity, enabled, severity, low, high, hysteresis, hold_s, clear_s, "
    "keeps_other_limit, also_for_space";
constexpr std::string_view rule_values = "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";

constexpr std::string_view select_alerts =
    "SELECT a.key, sensor.id, space.id, a.place, a.state, a.kind, a.quantity, a.severity, a.since, a.triggered_at, "
    "a.figure, a.figure_limit, a.temperature_c, a.rh_pct, a.surface_temperature_c, a.opened_at, a.acknowledged_at, "
    "a.snoozed_until, a.resolved_at, a.resolution, a.closure, a.ended_at, a.noticed_at, a.diagnosis, a.expected_at, "
    "a.probability "
    "FROM alert a LEFT JOIN sensor ON sensor.key = a.sensor LEFT JOIN space ON space.key = a.space";
constexpr std::string_view select_events =
    "SELECT key, alert, time, event, note, actor, snoozed_until FROM alert_event";

AlertRule rule_from(const Row& row) {
  AlertRule it;
  alert::Rule& rule = it.rule;
  row.read(it.id, it.scope.sensor, it.scope.space, it.subtree, rule.kind, rule.quantity, rule.enabled, rule.severity,
           rule.limits.min, rule.limits.max, rule.hysteresis, rule.hold, rule.clear, rule.keeps_other_limit,
           rule.also_for_space);
  return it;
}

alert::Alert alert_from(const Row& row) {
  alert::Alert it;
  alert::Finding& found = it.finding;
  row.read(it.id, it.sensor, it.space, it.place, it.state, found.kind, found.quantity, found.severity, found.since,
           found.time, found.value, found.limit, found.temperature_c, found.rh_pct, found.surface_temperature_c,
           it.opened_at, it.acknowledged_at, it.snoozed_until, it.resolved_at, it.resolution, it.closure, it.ended_at,
           it.noticed_at, found.diagnosis, found.expected_at, found.probability);
  return it;
}

AlertEvent event_from(const Row& row) {
  AlertEvent it;
  row.read(it.id, it.alert, it.time, it.event, it.note, it.actor, it.snoozed_until);
  return it;
}

void advance_revision(Transaction& tx) {
  settings::set(tx, revision_setting, std::to_string(parse_integer(alert_rules::revision(tx)).value_or(0) + 1));
}

using States = std::map<SubjectKey, SavedAlertState, SubjectOrder>;

// Null outside a survey.
States* states_read_ahead(const Snapshot& snapshot) {
  return Survey::once(snapshot, [](const Snapshot& /*plain*/) { return States{}; });
}

// Those of the keys that the table has.
template <class Key>
std::set<Key> existing(const Snapshot& snapshot, std::string_view table, std::span<const SubjectKey> subjects,
                       std::optional<Key> SubjectKey::*member) {
  std::set<Key> keys;
  for (const SubjectKey& subject : subjects) {
    if (const std::optional<Key> key = subject.*member) keys.insert(*key);
  }
  ManyRows rows;
  for (const Key key : keys) rows.add(key);
  keys.clear();
  rows.run(snapshot, fmt::format("SELECT key FROM {} WHERE key IN ({{}})", table),
           [&](const Row& row) { keys.insert(row.get<Key>(0)); });
  return keys;
}

}  // namespace

std::vector<AlertRule> alert_rules::all(const Snapshot& snapshot) {
  return select_all(snapshot, rule_from, fmt::format("SELECT key, {} FROM alert_rule ORDER BY key", rule_columns));
}

std::int64_t alert_rules::save(Transaction& tx, const AlertRule& rule) {
  advance_revision(tx);
  const alert::Rule& it = rule.rule;
  const auto run = [&](const std::string& sql, auto... key) {
    return select_value<std::int64_t>(tx, sql, rule.scope.sensor, rule.scope.space, rule.subtree, it.kind, it.quantity,
                                      it.enabled, it.severity, it.limits.min, it.limits.max, it.hysteresis, it.hold,
                                      it.clear, it.keeps_other_limit, it.also_for_space, key...)
        .value();
  };
  if (rule.id == 0)
    return run(fmt::format("INSERT INTO alert_rule ({}) VALUES {} RETURNING key", rule_columns, rule_values));
  return run(fmt::format("UPDATE alert_rule SET ({}) = {} WHERE key = ? RETURNING key", rule_columns, rule_values),
             rule.id);
}

bool alert_rules::remove(Transaction& tx, std::int64_t id) {
  advance_revision(tx);
  return execute(tx, "DELETE FROM alert_rule WHERE key = ?", id) > 0;
}

std::string alert_rules::revision(const Snapshot& snapshot) {
  return settings::get(snapshot, revision_setting).value_or("0");
}

std::vector<SubjectKey> alert_states::subjects(const Snapshot& snapshot) {
  const auto from_row = [](const Row& row) {
    SubjectKey subject;
    row.read(subject.sensor, subject.space);
    return subject;
  };
  return select_all(snapshot, from_row, "SELECT key, NULL FROM sensor UNION ALL SELECT NULL, key FROM space");
}

std::set<SubjectKey, SubjectOrder> alert_states::deleted_among(const Snapshot& snapshot,
                                                               std::span<const SubjectKey> subjects) {
  const auto sensors = existing(snapshot, "sensor", subjects, &SubjectKey::sensor);
  const auto spaces = existing(snapshot, "space", subjects, &SubjectKey::space);
  std::set<SubjectKey, SubjectOrder> deleted;
  for (const SubjectKey& one : subjects) {
    if ((one.sensor && !sensors.contains(*one.sensor)) || (one.space && !spaces.contains(*one.space)))
      deleted.insert(one);
  }
  return deleted;
}

SavedAlertState alert_states::of(const Snapshot& snapshot, SubjectKey subject) {
  States* known = states_read_ahead(snapshot);
  if (known != nullptr && known->contains(subject)) return std::move(known->extract(subject).mapped());
  const auto from_row = [](const Row& row) {
    return SavedAlertState{row.get<std::int64_t>(0), row.get<std::string>(1)};
  };
  return select_one(snapshot, from_row, "SELECT version, state FROM watch WHERE sensor = ? OR space = ?",
                    subject.sensor, subject.space)
      .value_or(SavedAlertState{});
}

void alert_states::read_ahead(const Snapshot& snapshot, std::span<const SubjectKey> subjects) {
  States* known = states_read_ahead(snapshot);
  if (known == nullptr) return;
  ManyRows sensors;
  ManyRows spaces;
  for (const SubjectKey& subject : subjects) {
    if (!known->try_emplace(subject).second) continue;
    subject.sensor ? sensors.add(subject.sensor) : spaces.add(subject.space);
  }
  const auto keep = [known](const Row& row) {
    SubjectKey subject;
    row.read(subject.sensor, subject.space);
    (*known)[subject] = {row.get<std::int64_t>(2), row.get<std::string>(3)};
  };
  sensors.run(snapshot, "SELECT sensor, space, version, state FROM watch WHERE sensor IN ({})", keep);
  spaces.run(snapshot, "SELECT sensor, space, version, state FROM watch WHERE space IN ({})", keep);
}

std::map<SubjectKey, std::int64_t, SubjectOrder> alert_states::save(Transaction& tx, std::span<const Update> updates) {
  ManyRows sensors;
  ManyRows spaces;
  for (const auto& [subject, saved] : updates)
    (subject.sensor ? sensors : spaces).add(subject.sensor, subject.space, saved->version + 1, saved->state);
  std::map<SubjectKey, std::int64_t, SubjectOrder> keys;
  const auto keep = [&](const Row& row) {
    SubjectKey subject;
    row.read(subject.sensor, subject.space);
    keys[subject] = row.get<std::int64_t>(2);
  };
  const auto upsert_by = [](std::string_view column) {
    return fmt::format(
        "INSERT INTO watch (sensor, space, version, state) VALUES {{}} ON CONFLICT ({}) DO UPDATE SET "
        "version = excluded.version, state = excluded.state WHERE watch.version = excluded.version - 1 "
        "RETURNING sensor, space, key",
        column);
  };
  sensors.run(tx, upsert_by("sensor"), keep);
  spaces.run(tx, upsert_by("space"), keep);
  return keys;
}

namespace alerts {

std::optional<alert::Alert> find(const Snapshot& snapshot, std::int64_t id) {
  return select_one(snapshot, alert_from, fmt::format("{} WHERE a.key = ?", select_alerts), id);
}

std::vector<alert::Alert> newest_first(const Snapshot& snapshot, const Filter& filter, std::size_t limit) {
  const auto ordered_by = [](std::string_view key) {
    return fmt::format(
        "WITH RECURSIVE inside (key) AS (SELECT key FROM space WHERE key = ? "
        "UNION SELECT space.key FROM space JOIN inside ON space.parent = inside.key) "
        "{0} WHERE a.state BETWEEN ? AND ? AND {1} < ? AND a.kind = coalesce(?, a.kind) "
        "AND a.severity = coalesce(?, a.severity) "
        "AND (? = 0 OR a.sensor = ?) AND (? = 0 OR a.space IN (SELECT key FROM inside)) "
        "AND a.opened_at < ? AND (a.resolved_at IS NULL OR a.resolved_at >= ?) ORDER BY {1} DESC LIMIT ?",
        select_alerts, key);
  };
  // Unresolved ones are few among those of all years. A sum has no index, so they are found by their state.
  static const std::string of_any = ordered_by("a.key");
  static const std::string of_unresolved = ordered_by("a.key + 0");
  const std::string& sql = filter.highest_state == State::resolved ? of_any : of_unresolved;
  return select_all(snapshot, alert_from, sql, filter.space, filter.lowest_state, filter.highest_state, filter.before,
                    filter.kind, filter.severity, filter.sensor.has_value(), filter.sensor, filter.space.has_value(),
                    filter.unresolved_in.to, filter.unresolved_in.from, row_limit(limit));
}

std::vector<alert::Alert> closed_since(const Snapshot& snapshot, alert::Closure closure, Time time) {
  return select_all(snapshot, alert_from, fmt::format("{} WHERE a.closure = ? AND a.resolved_at >= ?", select_alerts),
                    closure, time);
}

std::optional<std::int64_t> unresolved_for(const Snapshot& snapshot, std::string_view cause) {
  return select_value<std::int64_t>(snapshot, "SELECT key FROM alert WHERE cause = ?", cause);
}

std::map<std::string, std::int64_t> unresolved_for(const Snapshot& snapshot, std::span<const std::string_view> causes) {
  ManyRows rows;
  for (const std::string_view cause : causes) rows.add(cause);
  std::map<std::string, std::int64_t> found;
  rows.run(snapshot, "SELECT cause, key FROM alert WHERE cause IN ({})",
           [&](const Row& row) { found.emplace(row.get<std::string>(0), row.get<std::int64_t>(1)); });
  return found;
}

std::vector<std::int64_t> snoozed_until(const Snapshot& snapshot, Time time) {
  return select_all(snapshot, only_column<std::int64_t>, "SELECT key FROM alert WHERE state = ? AND snoozed_until <= ?",
                    State::acknowledged, time);
}

std::vector<alert::Alert> overlapping(const Snapshot& snapshot, alert::KindId kind, SubjectKey about, TimeRange range) {
  static const std::string sql = fmt::format(
      "{} WHERE a.kind = ? AND (a.sensor = ? OR a.space = ?) AND a.since < ? "
      "AND (a.resolved_at IS NULL OR coalesce(a.ended_at, a.resolved_at) > ?) ORDER BY a.since",
      select_alerts);
  return select_all(snapshot, alert_from, sql, kind, about.sensor, about.space, range.to, range.from);
}

std::int64_t add(Transaction& tx, std::string_view cause, SubjectKey about, const alert::Alert& alert) {
  const NewAlert one{std::string{cause}, about, alert};
  return add(tx, {&one, 1}).front();
}

// Both engines number the rows in their order, though they may return them in another.
std::vector<std::int64_t> add(Transaction& tx, std::span<const NewAlert> alerts) {
  ManyRows rows;
  for (const auto& [cause, about, alert] : alerts) {
    const alert::Finding& found = alert.finding;
    const auto open_cause = alert.state == State::resolved ? std::nullopt : std::optional<std::string_view>{cause};
    rows.add(open_cause, about.sensor, about.space, alert.place, alert.state, found.kind, found.quantity,
             found.severity, found.since, found.time, found.value, found.limit, found.temperature_c, found.rh_pct,
             found.surface_temperature_c, alert.opened_at, alert.noticed_at, alert.noticed_at.has_value(),
             found.diagnosis, found.expected_at, found.probability);
  }
  std::vector<std::int64_t> ids;
  rows.run(tx,
           "INSERT INTO alert (cause, sensor, space, place, state, kind, quantity, severity, since, triggered_at, "
           "figure, figure_limit, temperature_c, rh_pct, surface_temperature_c, opened_at, noticed_at, "
           "awaits_summary, diagnosis, expected_at, probability) VALUES {} RETURNING key",
           [&](const Row& row) { ids.push_back(row.get<std::int64_t>(0)); });
  std::ranges::sort(ids);
  return ids;
}

void update_state(Transaction& tx, const alert::Alert& alert) {
  execute(tx,
          "UPDATE alert SET state = ?, acknowledged_at = ?, snoozed_until = ?, resolved_at = ?, resolution = ?, "
          "closure = ?, ended_at = ? WHERE key = ?",
          alert.state, alert.acknowledged_at, alert.snoozed_until, alert.resolved_at, alert.resolution, alert.closure,
          alert.ended_at, alert.id);
  if (alert.state == State::resolved) execute(tx, "UPDATE alert SET cause = NULL WHERE key = ?", alert.id);
}

void relocate(Transaction& tx, std::int64_t id, std::string_view cause, SubjectKey about, std::string_view place) {
  execute(tx, "UPDATE alert SET cause = ?, sensor = ?, space = ?, place = ? WHERE key = ?", cause, about.sensor,
          about.space, place, id);
}

void update_finding(Transaction& tx, std::int64_t id, const alert::Finding& found) {
  execute(tx,
          "UPDATE alert SET quantity = ?, severity = ?, triggered_at = ?, figure = ?, figure_limit = ?, "
          "temperature_c = ?, rh_pct = ?, surface_temperature_c = ?, diagnosis = ?, expected_at = ?, probability = ? "
          "WHERE key = ?",
          found.quantity, found.severity, found.time, found.value, found.limit, found.temperature_c, found.rh_pct,
          found.surface_temperature_c, found.diagnosis, found.expected_at, found.probability, id);
}

void update_since(Transaction& tx, std::int64_t id, Time since) {
  execute(tx, "UPDATE alert SET since = ? WHERE key = ?", since, id);
}

std::vector<alert::Alert> awaiting_summary(const Snapshot& snapshot) {
  return select_all(snapshot, alert_from, fmt::format("{} WHERE a.awaits_summary = 1 ORDER BY a.since", select_alerts));
}

void note_summary_made(Transaction& tx) { execute(tx, "UPDATE alert SET awaits_summary = 0 WHERE awaits_summary = 1"); }

void add_firing_checks(Transaction& tx, std::span<const FiringCheck> checks) {
  ManyRows rows;
  for (const auto& [state_key, check, alert] : checks) rows.add(state_key, check, alert);
  rows.run(tx,
           "INSERT INTO alert_witness (watch, check_name, alert) VALUES {} "
           "ON CONFLICT (watch, check_name) DO UPDATE SET alert = excluded.alert");
}

std::optional<std::int64_t> of_firing_check(const Snapshot& snapshot, std::int64_t state_key, std::string_view check) {
  return select_value<std::int64_t>(snapshot, "SELECT alert FROM alert_witness WHERE watch = ? AND check_name = ?",
                                    state_key, check);
}

std::int64_t count_firing_checks(const Snapshot& snapshot, std::int64_t alert) {
  return select_value<std::int64_t>(snapshot, "SELECT count(*) FROM alert_witness WHERE alert = ?", alert).value();
}

std::optional<std::int64_t> remove_firing_check(Transaction& tx, std::int64_t state_key, std::string_view check) {
  const auto alert = select_value<std::int64_t>(
      tx, "DELETE FROM alert_witness WHERE watch = ? AND check_name = ? RETURNING alert", state_key, check);
  const auto other = select_value<std::int64_t>(tx, "SELECT watch FROM alert_witness WHERE alert = ? LIMIT 1", alert);
  return other ? std::nullopt : alert;
}

std::vector<std::int64_t> unresolved_without_firing_check(const Snapshot& snapshot) {
  return select_all(
      snapshot, only_column<std::int64_t>,
      "SELECT key FROM alert a WHERE state < ? AND NOT EXISTS (SELECT 1 FROM alert_witness w WHERE w.alert = a.key)",
      State::resolved);
}

void note_figure(Transaction& tx, std::int64_t state_key, std::string_view check, alert::LatestFigure figure) {
  execute(tx, "UPDATE alert_witness SET figure = ?, figure_at = ? WHERE watch = ? AND check_name = ?", figure.value,
          figure.time, state_key, check);
}

std::vector<std::pair<std::string, alert::LatestFigure>> figures_of(const Snapshot& snapshot, std::int64_t alert) {
  const auto from_row = [](const Row& row) {
    return std::pair{row.get<std::string>(0), alert::LatestFigure{row.get<Time>(1), row.get<double>(2)}};
  };
  return select_all(snapshot, from_row,
                    "SELECT check_name, figure_at, figure FROM alert_witness WHERE alert = ? AND figure IS NOT NULL",
                    alert);
}

void add_event(Transaction& tx, const AlertEvent& event) { add_events(tx, {&event, 1}); }

void add_events(Transaction& tx, std::span<const AlertEvent> events) {
  ManyRows rows;
  for (const AlertEvent& it : events) rows.add(it.alert, it.time, it.event, it.note, it.actor, it.snoozed_until);
  rows.run(tx, "INSERT INTO alert_event (alert, time, event, note, actor, snoozed_until) VALUES {}");
}

std::vector<AlertEvent> history_of(const Snapshot& snapshot, std::int64_t alert) {
  return select_all(snapshot, event_from, fmt::format("{} WHERE alert = ? ORDER BY key", select_events), alert);
}

std::vector<AlertEvent> events_after(const Snapshot& snapshot, std::int64_t event, std::size_t limit) {
  return select_all(snapshot, event_from, fmt::format("{} WHERE key > ? ORDER BY key LIMIT ?", select_events), event,
                    row_limit(limit));
}

std::int64_t last_event(const Snapshot& snapshot) {
  return select_value<std::int64_t>(snapshot, "SELECT max(key) FROM alert_event").value_or(0);
}

std::map<std::int64_t, Time> recipients_of(const Snapshot& snapshot, std::int64_t alert) {
  const auto from_row = [](const Row& row) { return std::pair{row.get<std::int64_t>(0), row.get<Time>(1)}; };
  const auto rows =
      select_all(snapshot, from_row, "SELECT destination, told_at FROM alert_recipient WHERE alert = ?", alert);
  return {rows.begin(), rows.end()};
}

std::map<std::int64_t, std::map<std::int64_t, Time>> all_recipients(const Snapshot& snapshot) {
  std::map<std::int64_t, std::map<std::int64_t, Time>> all;
  snapshot.connection().run("SELECT alert, destination, told_at FROM alert_recipient", {}, [&](const Row& row) {
    all[row.get<std::int64_t>(0)][row.get<std::int64_t>(1)] = row.get<Time>(2);
  });
  return all;
}

void note_recipient(Transaction& tx, std::int64_t alert, std::int64_t destination, Time now) {
  execute(tx,
          "INSERT INTO alert_recipient (alert, destination, told_at) VALUES (?, ?, ?) "
          "ON CONFLICT (alert, destination) DO UPDATE SET told_at = excluded.told_at",
          alert, destination, now);
}

void forget_recipients(Transaction& tx, std::int64_t alert) {
  execute(tx, "DELETE FROM alert_recipient WHERE alert = ?", alert);
}

}  // namespace alerts
}  // namespace dewline::storage
