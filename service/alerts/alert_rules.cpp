#include "service/alerts/alert_rules.hpp"

#include <algorithm>

#include "core/base/validator.hpp"
#include "service/accounts/audit.hpp"
#include "service/alerts/kind.hpp"
#include "service/alerts/subject_filter.hpp"
#include "service/alerts/surroundings.hpp"
#include "storage/alerts/alerts.hpp"
#include "storage/db/survey.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/sources.hpp"

namespace dewline::service {
namespace {

using psychro::UnitSystem;
using storage::AlertRule;
using storage::Snapshot;
using storage::Transaction;

ScopedRule with_scope(const Snapshot& snapshot, const AlertRule& stored) {
  const auto& [sensor, space, object] = stored.scope;
  return {.id = stored.id,
          .sensor = sensor ? std::optional{storage::sensors::find(snapshot, *sensor).value().id} : std::nullopt,
          .space = space ? std::optional{storage::spaces::find(snapshot, *space).value().id} : std::nullopt,
          .subtree = stored.subtree,
          .rule = stored.rule};
}

Result<AlertRule> find_rule(const Snapshot& snapshot, std::string_view id) {
  const auto all = storage::alert_rules::all(snapshot);
  const auto found = std::ranges::find(all, parse_integer(id).value_or(0), &AlertRule::id);
  if (found == all.end()) return not_found("There is no alert rule {}.", quote(id));
  return *found;
}

Result<> check_is_unique(const Snapshot& snapshot, const AlertRule& wanted) {
  for (const AlertRule& other : storage::alert_rules::all(snapshot)) {
    if (other.scope.sensor == wanted.scope.sensor && other.scope.space == wanted.scope.space &&
        other.rule.kind == wanted.rule.kind && other.rule.quantity == wanted.rule.quantity) {
      return fail(ErrorKind::conflict, "There is a rule for this alert here already. Edit that one.");
    }
  }
  return {};
}

void change_figure(std::optional<double>& metric, const Patch<double>& change, const psychro::Conversion& unit) {
  if (change.is_given) metric = change.value ? std::optional{unit.to_metric(*change.value)} : std::nullopt;
}

Result<AlertRule> changed(AlertRule stored, const RuleChange& change, UnitSystem units) {
  constexpr Seconds longest = std::chrono::days{30};
  constexpr double largest = 1e9;
  alert::Rule& rule = stored.rule;
  const alert::Model& model = alerts::kind_of(rule.kind).model;
  const alert::RuleUnits unit = rule_units(model, rule.quantity, units);
  change.subtree.apply_to(stored.subtree, false);
  change.enabled.apply_to(rule.enabled);
  change.severity.apply_to(rule.severity);
  change_figure(rule.limits.min, change.min, unit.limits);
  change_figure(rule.limits.max, change.max, unit.limits);
  change_figure(rule.hysteresis, change.hysteresis, unit.hysteresis);
  change.hold.apply_to(rule.hold);
  change.clear.apply_to(rule.clear);
  change.keeps_other_limit.apply_to(rule.keeps_other_limit, false);
  change.also_for_space.apply_to(rule.also_for_space, false);

  Validator validator;
  if (stored.subtree && !stored.scope.space) validator.refuse("subtree", "It needs a space.");
  if (rule.also_for_space && !stored.scope.sensor) validator.refuse("also_for_space", "It needs a sensor.");
  if (change.refuses_impossible_limits) {
    const risk::Limits possible = possible_values(model, rule.quantity);
    const double lowest = unit.limits.from_metric(possible.min.value());
    const double highest = unit.limits.from_metric(possible.max.value());
    validator.check_range("min", change.min.value, round_to(lowest, 2), round_to(highest, 2));
    validator.check_range("max", change.max.value, round_to(lowest, 2), round_to(highest, 2));
  }
  validator.check_range("min", change.min.value, -largest, largest);
  validator.check_range("max", change.max.value, -largest, largest);
  validator.check_range("hysteresis", change.hysteresis.value, 0, largest);
  validator.check_range("hold_s", change.hold.value, Seconds{}, longest);
  validator.check_range("clear_s", change.clear.value, Seconds{}, longest);
  return validator.verdict().and_then([&] { return validate(model, rule); }).map([&] { return stored; });
}

ScopedRule save(Transaction& tx, AlertRule stored) {
  stored.id = storage::alert_rules::save(tx, stored);
  return with_scope(tx, stored);
}

// A leak sensor, or one that sends only its battery's state, does not watch for damp.
bool has_live_humidity(const alerts::MonitoredSubject& space) {
  const TimeRange last_day{space.now - alerts::oldest_that_alerts, latest_time};
  const auto has_rh = [](const Reading& reading) { return reading.values.has(Quantity::rh); };
  for (const storage::Placement& placement : space.placements) {
    for (const storage::Source& source : storage::sources::visible(space.snapshot, placement.sensor)) {
      if (source.kind == storage::SourceKind::import) continue;
      if (std::ranges::any_of(storage::readings::of_source(space.snapshot, source.key, last_day, SIZE_MAX), has_rh))
        return true;
    }
  }
  return false;
}

}  // namespace

std::vector<alert::Rule> AlertRules::defaults() {
  std::vector<alert::Rule> rules;
  for (const alerts::AlertKind* kind : alerts::all_kinds()) {
    for (const alert::CheckDefaults& check : kind->model.defaults) {
      if (check.is_for_stopped_value) continue;
      const auto hysteresis = check.hysteresis > 0 ? std::optional{check.hysteresis} : std::nullopt;
      rules.push_back({kind->model.id, std::string{check.quantity}, check.enabled, check.severity, check.limits,
                       hysteresis, check.hold, check.clear});
    }
  }
  return rules;
}

std::vector<ScopedRule> AlertRules::list() const {
  return storage::survey(context_.database, [](const Snapshot& snapshot) {
    std::vector<ScopedRule> rules;
    for (const AlertRule& stored : storage::alert_rules::all(snapshot)) rules.push_back(with_scope(snapshot, stored));
    return rules;
  });
}

Result<ScopedRule> AlertRules::get(std::string_view id) const {
  return context_.database.read([&](const Snapshot& snapshot) {
    return find_rule(snapshot, id).map([&](const AlertRule& stored) { return with_scope(snapshot, stored); });
  });
}

Result<LimitsInForce> AlertRules::in_force(std::string_view space_id) const {
  const Time now = context_.now();
  return context_.database.read([&](const Snapshot& snapshot) {
    return find_space(snapshot, space_id).map([&](const storage::Space& space) {
      const auto subject = alerts::MonitoredSubject::find(snapshot, {.space = space.key}, now).value();
      alerts::RuleIndex rules;
      rules.refresh(snapshot);
      return LimitsInForce{has_live_humidity(subject), rules.limits_in(subject), alerts::learning_days_left(subject)};
    });
  });
}

Result<ScopedRule> AlertRules::add(const Caller& caller, const NewRule& asked, UnitSystem units) {
  const auto quantity = asked.quantity ? alert::parse_quantity(*asked.quantity) : Result<std::string>{};
  if (!quantity) return invalid("quantity: {}", quantity.error().message);
  return create_audited(context_, caller, [&](Transaction& tx) -> Result<ScopedRule> {
    const auto scope = alerts::SubjectFilter::find(tx, asked.sensor, asked.space);
    if (!scope) return invalid("{}", scope.error().message);
    if (scope->sensor && scope->space) return invalid("space: Give either a sensor or a space.");
    const auto stored =
        changed({.scope = scope->keys(), .rule = {.kind = asked.kind, .quantity = *quantity, .enabled = true}},
                asked.settings, units);
    if (!stored) return pass_on(stored);
    return check_is_unique(tx, *stored).map([&] { return save(tx, *stored); });
  });
}

Result<ScopedRule> AlertRules::update(const Caller& caller, std::string_view id, const RuleChange& change,
                                      UnitSystem units) {
  return write_audited(context_, caller, [&](Transaction& tx) {
    return find_rule(tx, id)
        .and_then([&](const AlertRule& stored) { return changed(stored, change, units); })
        .map([&](const AlertRule& stored) { return save(tx, stored); });
  });
}

Result<> AlertRules::remove(const Caller& caller, std::string_view id) {
  return write_audited(context_, caller, [&](Transaction& tx) {
    return find_rule(tx, id).map([&](const AlertRule& stored) { storage::alert_rules::remove(tx, stored.id); });
  });
}

}  // namespace dewline::service
