#include "service/alerts/rule_index.hpp"

#include <algorithm>

#include "core/alert/presence.hpp"
#include "service/alerts/kind.hpp"
#include "service/site/guidelines.hpp"

namespace dewline::service::alerts {
namespace {

using alert::Check;
using storage::Placement;

std::vector<Check> checks_of_all_kinds(const alert::RuleStack& stack) {
  std::vector<Check> all;
  for (const AlertKind* kind : all_kinds()) std::ranges::move(checks_from(kind->model, stack), std::back_inserter(all));
  return all;
}

// Whether what the placement is there for goes into the check's figure.
bool bears_on(const Placement& placement, const Check& check) {
  const auto input = check.model->measurement.input ? check.model->measurement.input : find_quantity(check.quantity);
  return check.model->is_measured() && std::ranges::any_of(claims_of(placement), [&](Quantity claimed) {
           if (input) return claimed == *input;
           return claimed == Quantity::temperature || claimed == Quantity::rh ||
                  claimed == Quantity::surface_temperature;
         });
}

bool is_outdoors(const MonitoredSubject& subject) {
  return subject.home && subject.home->role == Placement::Role::outdoor;
}

bool applies_to(const MonitoredSubject& subject, const Check& check) {
  if (check.model->is_about_climate()) return !is_outdoors(subject) || check.model->scope == alert::Scope::any_climate;
  if (!subject.sensor) return false;
  return !alert::is_probe(check.quantity) ||
         subject.sensor->probe_on_cold_spot == (check.quantity == info(Quantity::surface_temperature).name);
}

void complete(const MonitoredSubject& subject, Check& check) {
  const bool is_about_climate = check.model->is_about_climate();
  const bool is_shared = is_about_climate && !subject.lineage.empty() && !is_outdoors(subject);
  check.place = is_shared ? place_of(subject.lineage.front().key) : place_of(subject.sensor.value().key);
  check.layout = subject.layout;
  if (subject.has_exclusions && !is_about_climate) check.series = alert::series_with_exclusions;
  if (const auto complete_check = kind_of(check.model->id).complete_check) complete_check(subject, check);
}

}  // namespace

bool RuleIndex::refresh(const storage::Snapshot& snapshot) {
  std::string revision = storage::alert_rules::revision(snapshot);
  if (revision == revision_) return false;
  auto all = storage::alert_rules::all(snapshot);
  // A rule for all quantities comes first, so that one for a single quantity overrides it.
  std::ranges::sort(all, {}, [](const storage::AlertRule& stored) { return stored.rule.quantity; });
  rules_.clear();
  for (const storage::AlertRule& stored : all) {
    const auto& [sensor, space] = stored.scope;
    rules_.emplace(Scope{sensor.value_or(storage::SensorKey{}), space.value_or(storage::SpaceKey{})}, stored);
  }
  revision_ = std::move(revision);
  return true;
}

void RuleIndex::add_rules(std::vector<alert::Rule>& rules, Scope scope, bool only_for_subtree) const {
  const auto [first, last] = rules_.equal_range(scope);
  for (const auto& [its_scope, stored] : std::ranges::subrange{first, last}) {
    if (!only_for_subtree || stored.subtree) rules.push_back(stored.rule);
  }
}

alert::RuleStack RuleIndex::stack_for(const MonitoredSubject& subject) const {
  const auto& lineage = subject.lineage;
  alert::RuleStack stack;
  add_rules(stack.inherited, {});
  for (std::size_t level = lineage.size(); level > 1; --level) {
    add_rules(stack.inherited, {{}, lineage[level - 1].key}, /*only_for_subtree=*/true);
  }
  if (!lineage.empty()) add_rules(stack.own, {{}, lineage.front().key});
  // A sensor that is there for a cold spot, or for one quantity, is not held to the limits of the room's air.
  if (subject.home && !reads_the_air(*subject.home)) {
    const auto limits_the_air = [](const alert::Rule& rule) { return kind_of(rule.kind).model.is_per_quantity(); };
    std::erase_if(stack.inherited, limits_the_air);
    std::erase_if(stack.own, limits_the_air);
  }
  if (subject.sensor) add_rules(stack.own, {subject.sensor->key, {}});
  if (!lineage.empty() && (!subject.home || subject.home->quantities.empty())) {
    stack.guideline = alert::limits_of(guidelines_of(subject.snapshot, subject.key, moment(subject.now)), subject.now);
  }
  for (const storage::Space& around : lineage) {
    if (stack.materials.empty()) stack.materials = risk::parse_materials(around.materials).value();
  }
  return stack;
}

std::vector<Check> RuleIndex::checks_for(const MonitoredSubject& subject) const {
  if (!subject.is_in_use) return {};
  const alert::RuleStack stack = stack_for(subject);
  std::vector<Check> all = checks_of_all_kinds(stack);
  for (const SecondarySeries& series : subject.secondary) {
    alert::RuleStack with_its_sensor = stack;
    add_rules(with_its_sensor.own, {series.placement.sensor, {}});
    for (Check& check : checks_of_all_kinds(with_its_sensor)) {
      check.series = series.placement.id;
      if (bears_on(series.placement, check)) all.push_back(std::move(check));
    }
  }
  std::erase_if(all, [&](const Check& check) { return !applies_to(subject, check); });
  for (Check& check : all) complete(subject, check);
  return all;
}

}  // namespace dewline::service::alerts
