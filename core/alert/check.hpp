// What is checked for one sensor or space: the kinds' defaults, as rules have changed them.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/alert/guideline_limits.hpp"
#include "core/alert/rule.hpp"
#include "core/risk/materials.hpp"

namespace dewline::alert {

// Which readings a check takes: one of these two, or the id of the placement behind a space's secondary series.
using Series = std::int64_t;
inline constexpr Series judged_series = 0;
inline constexpr Series series_with_exclusions = -1;

// One figure against its limits.
struct Check {
  const Model* model = nullptr;
  std::string quantity;
  bool enabled = true;
  Severity severity{};
  risk::Limits limits;
  double hysteresis = 0;  // how far inside its limits the figure must come to count as clear
  Seconds hold{};         // beyond the limits before an alert opens
  Seconds clear{};        // clear before it resolves
  bool is_for_stopped_value = false;
  std::string place;  // the checks of one place share their alerts
  Series series = judged_series;
  std::string layout;  // changes when someone changes where a cold surface can come from

  std::string name() const;  // under which its state is stored
  // Its finding is made outside, from the database and the clock, and not from each reading.
  bool is_inspected() const { return !model->is_measured() && !is_for_stopped_value; }
};

// Each list of rules runs from the widest to the narrowest. The limits of a guideline, and of materials, beat those of
// inherited rules, and yield to the subject's own.
struct RuleStack {
  std::vector<Rule> inherited;
  std::vector<GuidelineLimits> guideline;
  std::vector<Rule> own;
  risk::Materials materials;
};

// The kind's checks that are switched on, with no place yet.
std::vector<Check> checks_from(const Model& model, const RuleStack& stack);

}  // namespace dewline::alert
