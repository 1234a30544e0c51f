#include "core/alert/rule.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "core/risk/wetness.hpp"
#include "core/series/observation.hpp"

namespace dewline::alert {
namespace {

using namespace std::chrono_literals;
using psychro::UnitSystem;

struct KindInfo {
  std::string_view name;
  bool takes_min = false;
  bool takes_max = false;
};

// In the order of Kind.
constexpr std::array kinds{
    KindInfo{"condensation", true},
    KindInfo{"leak"},
    KindInfo{"mold", true},
    KindInfo{"corrosion", false, true},
    KindInfo{"silent"},
    KindInfo{"battery", true},
    KindInfo{"band", true, true},
    KindInfo{"swing", false, true},
    KindInfo{"light", false, true},
    KindInfo{"calibration_due", true},
    KindInfo{"network"},
    KindInfo{"needs_model"},
};

struct SeverityInfo {
  std::string_view name;
};
constexpr std::array severities{SeverityInfo{"info"}, SeverityInfo{"warning"}, SeverityInfo{"critical"}};

template <class Enum, class Table>
Result<Enum> parse_row(const Table& table, std::string_view name) {
  const auto found = std::ranges::find(table, name, &Table::value_type::name);
  if (found == table.end()) return invalid("It must be {}, not {}.", list_names(table), quote(name));
  return static_cast<Enum>(found - table.begin());
}

constexpr std::array<std::string_view, 4> values_that_must_go_on{"temperature_c", "rh_pct", "surface_temperature_c",
                                                                 "probe_temperature_c"};

bool is_per_quantity(Kind kind) { return kind == Kind::band || kind == Kind::swing; }

double usual_hysteresis(std::string_view quantity) {
  const series::Field* field = series::find_field(quantity);
  return field != nullptr ? field->hysteresis : 0;
}

void apply(const Rule& rule, Check& check) {
  if (rule.kind != check.kind || (!rule.quantity.empty() && rule.quantity != check.quantity)) return;
  check.enabled = rule.enabled.value_or(check.enabled);
  check.severity = rule.severity.value_or(check.severity);
  if (rule.limits.any()) check.limits = rule.limits;
  check.hysteresis = rule.hysteresis.value_or(check.hysteresis);
  check.hold = rule.hold.value_or(check.hold);
  check.clear = rule.clear.value_or(check.clear);
}

void add_check_for(const Rule& rule, std::vector<Check>& checks) {
  const auto is_its = [&](const Check& check) { return check.kind == rule.kind && check.quantity == rule.quantity; };
  if (!is_per_quantity(rule.kind) || std::ranges::any_of(checks, is_its)) return;
  Check check = *std::ranges::find(default_checks(), rule.kind, &Check::kind);
  check.quantity = rule.quantity;
  check.hysteresis = usual_hysteresis(rule.quantity);
  checks.push_back(std::move(check));
}

// Hysteresis must leave a figure room to be clear in.
void fit_hysteresis(Check& check) {
  const auto& [min, max] = check.limits;
  if (min && max) check.hysteresis = std::min(check.hysteresis, (*max - *min) / 4);
  const bool cannot_be_negative = check.kind == Kind::swing || !check.quantity.ends_with("_c");
  if (max && cannot_be_negative) check.hysteresis = std::min(check.hysteresis, *max / 4);
}

void narrow(risk::Limits& limits, const risk::Limits& other, double slack = 0) {
  if (other.min) limits.min = std::max(*other.min - slack, limits.min.value_or(*other.min - slack));
  if (other.max) limits.max = std::min(*other.max + slack, limits.max.value_or(*other.max + slack));
}

// Where a set point may wander inside the limits, only what is sure to break the guideline is held against it: a
// reading further out than the short-term allowance, or a day that spans more than twice that.
void narrow(Rule& band, Rule& swing, const risk::Limits& limits, std::optional<double> max_swing, double short_term) {
  narrow(band.limits, limits, short_term);
  narrow(swing.limits, {{}, short_term > 0 ? 2 * short_term : max_swing});
}

// As in a risk report: an unstable material is at risk from its own severe limit on, and some do not corrode at all.
Rule corrosion_rule_for(const RuleStack& rules) {
  Rule rule{Kind::corrosion};
  for (const risk::CriticalRh& row : risk::critical_rhs) {
    if (std::ranges::count(rules.materials, row.name, &risk::Material::name) == 0) continue;
    narrow(rule.limits, {{}, row.tolerable_pct.max});
  }
  const bool is_asked_for = std::ranges::count(rules.own, Kind::corrosion, &Rule::kind) > 0;
  rule.enabled = is_asked_for || rule.limits.any() || risk::sensitivity_of(rules.materials).corrodes;
  return rule;
}

void add_checks_for_stopped_values(std::vector<Check>& checks) {
  Check check = *std::ranges::find(default_checks(), Kind::silent, &Check::kind);
  check.hold = 6h;
  for (const std::string_view quantity : values_that_must_go_on) {
    check.quantity = quantity;
    checks.push_back(check);
  }
}

}  // namespace

std::string_view name_of(Kind kind) { return kinds.at(static_cast<std::size_t>(kind)).name; }
std::string_view name_of(Severity severity) { return severities.at(static_cast<std::size_t>(severity)).name; }
Result<Kind> parse_kind(std::string_view name) { return parse_row<Kind>(kinds, name); }
Result<Severity> parse_severity(std::string_view name) { return parse_row<Severity>(severities, name); }

Result<std::string> parse_quantity(std::string_view name) {
  for (const UnitSystem units : {UnitSystem::metric, UnitSystem::imperial, UnitSystem::si}) {
    for (std::size_t i = 0; i < series::fields.size(); ++i) {
      if (series::conversions_to(units)[i].key == name) return std::string{series::fields[i].name};
    }
  }
  return invalid("It must be {}, not {}.", list_names(series::fields), quote(name));
}

Result<> validate(const Rule& rule) {
  const KindInfo& kind = kinds.at(static_cast<std::size_t>(rule.kind));
  const auto& [min, max] = rule.limits;
  const bool takes_quantity = is_per_quantity(rule.kind) || rule.kind == Kind::battery || rule.kind == Kind::silent;
  const bool follows_clock =
      rule.kind == Kind::silent || rule.kind == Kind::calibration_due || rule.kind == Kind::needs_model;
  if (rule.kind == Kind::network) return invalid("kind: Network alerts follow the rule for silent.");
  if (!takes_quantity && !rule.quantity.empty()) return invalid("quantity: A {} rule takes none.", kind.name);
  if (rule.kind == Kind::battery && !rule.quantity.empty() && !rule.quantity.starts_with("battery_")) {
    return invalid("quantity: It must be battery_pct or battery_v.");
  }
  if (rule.kind == Kind::silent && !rule.quantity.empty() &&
      std::ranges::count(values_that_must_go_on, rule.quantity) == 0) {
    return invalid("quantity: It must be temperature_c, rh_pct, surface_temperature_c or probe_temperature_c.");
  }
  if (takes_quantity && !follows_clock && rule.quantity.empty() && (rule.limits.any() || rule.hysteresis)) {
    return invalid("quantity: It is missing, and min, max and hysteresis need it.");
  }
  if (min && !kind.takes_min) return invalid("min: A {} rule takes none.", kind.name);
  if (max && !kind.takes_max) return invalid("max: A {} rule takes none.", kind.name);
  if (min && max && *min >= *max) return invalid("min: It must be less than max.");
  if (rule.kind != Kind::band && max <= 0.0 && max) return invalid("max: It must be more than 0.");
  if (follows_clock && (rule.hysteresis || rule.clear)) {
    return invalid("A {} rule takes neither hysteresis nor clear_s.", kind.name);
  }
  if (rule.kind == Kind::calibration_due && rule.hold) return invalid("hold_s: A calibration_due rule takes none.");
  return {};
}

psychro::Conversion unit_of(Kind kind, std::string_view quantity, UnitSystem units) {
  switch (kind) {
    case Kind::condensation: return psychro::conversion_for("dew_point_margin_c", units);
    case Kind::corrosion: return psychro::conversion_for("rh_pct", units);
    case Kind::mold: return {"days_to_germination", "days"};
    case Kind::calibration_due: return {"days_to_calibration", "days"};
    case Kind::light: return {"lux_hours", "lux hours"};
    case Kind::leak: return {"leak"};
    case Kind::silent:
      if (quantity.empty()) return {"silent_hours", "hours"};
      break;
    case Kind::needs_model: return {"undecoded_hours", "hours"};
    case Kind::network: return {"silent_sensors", "sensors"};
    default: break;
  }
  psychro::Conversion conversion = psychro::conversion_for(quantity, units);
  if (kind == Kind::swing) conversion.offset = 0;
  return conversion;
}

std::string Check::name() const {
  return fmt::format("{}/{}{}", name_of(kind), quantity, series > 0 ? fmt::format("/{}", series) : "");
}

std::span<const Check> default_checks() {
  using enum Severity;
  static const std::vector<Check> defaults{
      {Kind::condensation, "", true, critical, {1, {}}, 1, 30min, 1h},
      {Kind::leak, "", true, critical, {{}, 0}, 0, 0s, 5min},
      {Kind::mold, "", true, warning, {14, {}}, 14, 3h, 72h},
      {Kind::corrosion, "", true, warning, {{}, 80}, 5, 12h, 72h},
      {Kind::silent, "", true, warning},
      {Kind::needs_model, "", true, warning, {}, 0, 1h},
      {Kind::battery, "battery_pct", true, info, {15, {}}, 15},
      {Kind::battery, "battery_v", true, info, {}, 0.2, 1h, 1h},
      {Kind::band, "", true, warning, {}, 0, 1h, 1h},
      {Kind::swing, "", true, warning, {}, 0, 30min, 1h},
      {Kind::light, "", false, warning},
      {Kind::calibration_due, "", false, info, {30, {}}},
  };
  return defaults;
}

bool is_about_climate(Kind kind) {
  return kind == Kind::condensation || kind == Kind::mold || kind == Kind::corrosion || kind == Kind::light ||
         is_per_quantity(kind);
}

std::vector<Rule> rules_of(std::span<const risk::AppliedGuideline> guidelines, Time now) {
  constexpr double historical_allowance_pct = 10;  // EN 15757's band is never narrower
  std::vector<Rule> rules{
      {Kind::band, "temperature_c"}, {Kind::swing, "temperature_c"}, {Kind::band, "rh_pct"}, {Kind::swing, "rh_pct"}};
  for (const auto& [guideline, period, name] : guidelines) {
    if (!period.contains(now)) continue;
    const risk::Band& band = *guideline.band_at(now).band;
    const bool is_historical = guideline.method == risk::Method::historical;
    narrow(rules[0], rules[1], band.temperature_c, band.max_temperature_swing_c,
           guideline.temperature_drift_c.short_term);
    narrow(rules[2], rules[3], band.rh_pct, band.max_rh_swing_pct,
           is_historical ? historical_allowance_pct : guideline.rh_drift_pct.short_term);
  }
  std::erase_if(rules, [](const Rule& rule) { return !rule.limits.any(); });
  // A room that leaves its band every afternoon has one fault, not one a day.
  for (Rule& rule : rules) rule.clear = 24h;
  return rules;
}

std::vector<Check> checks_from(const RuleStack& rules) {
  std::vector<Rule> implied = rules.guideline;
  implied.push_back(corrosion_rule_for(rules));
  std::vector<Rule> all = implied;
  all.insert(all.end(), rules.inherited.begin(), rules.inherited.end());
  for (const Rule& rule : implied) all.push_back({.kind = rule.kind, .quantity = rule.quantity, .limits = rule.limits});
  all.insert(all.end(), rules.own.begin(), rules.own.end());

  std::vector<Check> checks{default_checks().begin(), default_checks().end()};
  add_checks_for_stopped_values(checks);
  for (const Rule& rule : all) add_check_for(rule, checks);
  for (Check& check : checks) {
    const bool is_opt_in = !check.enabled;
    for (const Rule& rule : all) {
      if (is_opt_in && rule.kind == check.kind) check.enabled = true;
      apply(rule, check);
    }
    fit_hysteresis(check);
  }
  std::erase_if(checks, [](const Check& check) {
    return !check.enabled || (is_per_quantity(check.kind) && !check.limits.any());
  });
  return checks;
}

}  // namespace dewline::alert
