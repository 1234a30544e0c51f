// A user's change to the checks of one kind.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/alert/model.hpp"
#include "core/psychro/unit_system.hpp"

namespace dewline::alert {

// What is empty is left as a wider rule, or the default, has it. Figures are metric.
struct Rule {
  KindId kind{};
  std::string quantity;  // a metric key of a reading; if empty, the rule is for all of the kind's
  std::optional<bool> enabled;
  std::optional<Severity> severity;
  risk::Limits limits;  // replaced as a pair
  std::optional<double> hysteresis;
  std::optional<Seconds> hold;
  std::optional<Seconds> clear;
};

Result<> validate(const Model& model, const Rule& rule);

// The metric key of a reading's value that is named in any unit system.
Result<std::string> parse_quantity(std::string_view name);

// A quantity such as temperature_f says which units a rule's limits are in. Where it does not, they are `asked`.
psychro::UnitSystem units_implied(std::string_view quantity, psychro::UnitSystem asked);

// Of a finding's value and limit.
psychro::Conversion figure_unit(const Model& model, std::string_view quantity, psychro::UnitSystem units);

struct RuleUnits {
  psychro::Conversion limits;
  psychro::Conversion hysteresis;
};
RuleUnits rule_units(const Model& model, std::string_view quantity, psychro::UnitSystem units);

}  // namespace dewline::alert
