// What is watched for, and how users' rules change that.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/result.hpp"
#include "core/psychro/unit_system.hpp"
#include "core/risk/guideline.hpp"
#include "core/risk/materials.hpp"

namespace dewline::alert {

// Kinds and severities are stored as these numbers, so new ones go at the end.
enum class Kind : std::uint8_t {
  condensation,
  leak,
  mold,
  corrosion,
  silent,
  battery,
  band,
  swing,
  light,
  calibration_due,
  network,  // many `silent` sensors with one cause; it has no rule of its own
  needs_model,
};
enum class Severity : std::uint8_t { info, warning, critical };

std::string_view name_of(Kind kind);
std::string_view name_of(Severity severity);
Result<Kind> parse_kind(std::string_view name);
Result<Severity> parse_severity(std::string_view name);

// A change to the checks of one kind. What is empty is left as a wider rule, or the default, has it.
struct Rule {
  Kind kind{};
  std::string quantity;  // a metric key of a reading; if empty, the rule is for all of the kind's
  std::optional<bool> enabled;
  std::optional<Severity> severity;
  risk::Limits limits;  // replaced as a pair
  std::optional<double> hysteresis;
  std::optional<Seconds> hold;
  std::optional<Seconds> clear;
};

// The metric key of a reading's value that is named in any unit system.
Result<std::string> parse_quantity(std::string_view name);
Result<> validate(const Rule& rule);

// Of the figure that a kind holds against its limits, or of the value that a `silent` rule names.
psychro::Conversion unit_of(Kind kind, std::string_view quantity, psychro::UnitSystem units);

// Which readings a check takes: one of these two, or the id of the placement that leads a space's second opinion.
using Series = std::int64_t;
inline constexpr Series judged_series = 0;
inline constexpr Series series_with_exclusions = -1;

// One figure against its limits.
struct Check {
  Kind kind{};
  std::string quantity;
  bool enabled = true;
  Severity severity{};
  risk::Limits limits;
  double hysteresis = 0;  // how far inside its limits the figure must come to count as clear
  Seconds hold{};         // beyond the limits before an alert opens
  Seconds clear{};        // clear before it resolves
  std::string place;      // the checks of one place share their alerts
  Series series = judged_series;
  std::string layout;  // changes when someone changes where a cold surface can come from

  std::string name() const;
  // Of a single value, while the sensor's others go on.
  bool is_for_stopped_value() const { return kind == Kind::silent && !quantity.empty(); }
};

// After so long with no value, a probe or a cold surface counts as taken away on purpose.
inline constexpr Seconds probe_given_up_after = std::chrono::days{7};

constexpr bool is_probe(std::string_view quantity) {
  return quantity == "surface_temperature_c" || quantity == "probe_temperature_c";
}

// One for each kind and quantity that needs no limits from the user, and those of `band` and `swing` with none.
std::span<const Check> default_checks();

// Whether the kind tells of a room, rather than of the device that measures it.
bool is_about_climate(Kind kind);

// The `band` and `swing` rules that keep a space to all of these guidelines.
std::vector<Rule> rules_of(std::span<const risk::AppliedGuideline> guidelines, Time now);

// Each list runs from the widest rule to the narrowest. The limits of a guideline, and of materials, beat those of
// the rules from further up.
struct RuleStack {
  std::vector<Rule> inherited;
  std::vector<Rule> guideline;
  std::vector<Rule> own;
  risk::Materials materials;
};

// The checks that are switched on, with no place yet.
std::vector<Check> checks_from(const RuleStack& rules);

}  // namespace dewline::alert
