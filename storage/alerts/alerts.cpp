#include "storage/alerts/alerts.hpp"

#include "core/base/text.hpp"
#include "storage/db/installation.hpp"
#include "storage/db/sql.hpp"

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

SavedAlertState alert_states::of(const Snapshot& snapshot, SubjectKey subject) {
  const auto from_row = [](const Row& row) {
    return SavedAlertState{row.get<std::int64_t>(0), row.get<std::string>(1)};
  };
  return select_one(snapshot, from_row, "SELECT version, state FROM watch WHERE sensor = ? OR space = ?",
                    subject.sensor, subject.space)
      .value_or(SavedAlertState{});
}

std::optional<std::int64_t> alert_states::save(Transaction& tx, SubjectKey subject, const SavedAlertState& saved) {
  if (saved.version == 0) {
    return select_value<std::int64_t>(
        tx,
        "INSERT INTO watch (sensor, space, version, state) VALUES (?, ?, 1, ?) ON CONFLICT DO NOTHING RETURNING key",
        subject.sensor, subject.space, saved.state);
  }
  return select_value<std::int64_t>(
      tx,
      "UPDATE watch SET version = version + 1, state = ? WHERE (sensor = ? OR space = ?) AND version = ? RETURNING key",
      saved.state, subject.sensor, subject.space, saved.version);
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
  const alert::Finding& found = alert.finding;
  const auto open_cause = alert.state == State::resolved ? std::nullopt : std::optional{std::string{cause}};
  return select_value<std::int64_t>(
             tx,
             "INSERT INTO alert (cause, sensor, space, place, state, kind, quantity, severity, since, triggered_at, "
             "figure, figure_limit, temperature_c, rh_pct, surface_temperature_c, opened_at, noticed_at, "
             "awaits_summary, diagnosis, expected_at, probability) "
             "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING key",
             open_cause, about.sensor, about.space, alert.place, alert.state, found.kind, found.quantity,
             found.severity, found.since, found.time, found.value, found.limit, found.temperature_c, found.rh_pct,
             found.surface_temperature_c, alert.opened_at, alert.noticed_at, alert.noticed_at.has_value(),
             found.diagnosis, found.expected_at, found.probability)
      .value();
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

void add_firing_check(Transaction& tx, std::int64_t state_key, std::string_view check, std::int64_t alert) {
  execute(tx,
          "INSERT INTO alert_witness (watch, check_name, alert) VALUES (?, ?, ?) "
          "ON CONFLICT (watch, check_name) DO UPDATE SET alert = excluded.alert",
          state_key, check, alert);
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

void add_event(Transaction& tx, const AlertEvent& event) {
  execute(tx, "INSERT INTO alert_event (alert, time, event, note, actor, snoozed_until) VALUES (?, ?, ?, ?, ?, ?)",
          event.alert, event.time, event.event, event.note, event.actor, event.snoozed_until);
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
