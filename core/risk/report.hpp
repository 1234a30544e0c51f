// The risk of one period. A figure is empty when there is no data for it. docs/metrics.md defines each.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/time.hpp"
#include "core/risk/climate.hpp"
#include "core/risk/level.hpp"

namespace dewline::risk {

using Figure = std::optional<double>;

struct Coverage {
  double hours = 0;
  double pct = 0;  // of the time from the period's first reading to its end, or to now
};

struct Verdict {
  Level level = Level::unknown;
  std::string summary;  // one plain sentence
};

struct Mold : Verdict {
  Figure risk_factor;
  Figure vtt_index;  // at the end of the period
  Figure vtt_index_max;
  Figure days_to_germination;
  Figure hours_above_isopleth;
  std::string_view vtt_class;
};

struct CriticalRhHours {
  std::string_view material;
  Limits safe_pct;
  Limits tolerable_pct;
  Figure hours_above;  // the safe limits
  Figure hours_below;
  Figure severe_hours;  // beyond the tolerable ones
};

struct Corrosion : Verdict {
  Figure max_emc_pct;
  Figure wet_hours;
  std::optional<int> wetness_class;
  std::vector<CriticalRhHours> critical_rh;  // one for each of critical_rhs
};

struct Condensation : Verdict {
  Figure hours;
  Figure min_margin_c;
};

struct Chemical : Verdict {
  Figure twpi_years;
  Figure lifetime_multiplier;
  double activation_energy_kj_mol = 0;
};

struct Mechanical : Verdict {
  Figure min_emc_pct;
  Figure max_emc_pct;
  Figure dimensional_change_pct;
  bool provisional = false;  // the EMC figures rest on less than 15 days
};

struct Light : Verdict {
  Coverage coverage;
  Figure lux_hours;
  Figure max_lux;
  Figure hours_above_lux_limit;
  Figure hours_above_uv_limit;
  std::string_view sensitivity;
  Figure budget_lux_hours;  // for a year
  Figure year_lux_hours;    // spent in the calendar year in which the period ends
  std::optional<Time> budget_runs_out_at;
};

enum class Rule : std::uint8_t { temperature, rh, temperature_swing, rh_swing };

struct RuleInfo {
  Rule rule;
  std::string_view name;
  std::string_view unit_key;  // a metric key in the unit of the rule's values
  std::string_view title;
};

inline constexpr std::array rules{
    RuleInfo{Rule::temperature, "temperature", "temperature_c", "the temperature"},
    RuleInfo{Rule::rh, "rh", "rh_pct", "the RH"},
    RuleInfo{Rule::temperature_swing, "temperature_swing", "temperature_swing_c", "the daily swing of temperature"},
    RuleInfo{Rule::rh_swing, "rh_swing", "rh_swing_pct", "the daily swing of RH"},
};

constexpr const RuleInfo& info(Rule rule) { return rules[static_cast<std::size_t>(rule)]; }

// An unbroken time on one side of one rule's limits.
struct Excursion {
  Rule rule = Rule::temperature;
  TimeRange time;
  bool above = false;
  double peak = 0;   // the value furthest from its limit
  double limit = 0;  // at that moment
  Time peak_at;
};

struct RuleShare {
  Rule rule;
  double met_pct;
};

struct Compliance : Verdict {
  std::string name;  // unique in the report
  std::string guideline;
  std::string title;
  TimeRange period;  // within the report's
  bool sets_level = true;
  bool provisional = false;  // the guideline needs a year of readings, and has less
  Coverage coverage;
  Figure in_band_pct;  // temperature and RH
  Figure all_rules_pct;
  std::vector<RuleShare> rules;
  std::size_t excursion_count = 0;
  std::vector<Excursion> excursions;  // the longest, oldest first
  Figure annual_mean_temperature_c;
  Figure max_annual_mean_temperature_c;
  std::optional<Limits> fluctuations_pct;  // the percentiles of a historical guideline
};

struct Ashrae {
  struct Type {
    std::string_view name;
    Figure met_pct;
  };
  std::vector<Type> types;                       // AA to D
  std::optional<std::string_view> highest_type;  // or "none"; empty with too little data
  bool provisional = false;                      // there is less than a year of readings
};

struct Report {
  TimeRange range;
  Coverage coverage;  // with both temperature and RH
  Figure mean_temperature_c;
  Figure mean_rh_pct;
  Mold mold;
  Corrosion corrosion;
  Condensation condensation;
  Chemical chemical;
  Mechanical mechanical;
  Light light;
  std::vector<Compliance> guidelines;
  Ashrae ashrae;
};

// The worst of the parts and guidelines. Most sensors do not measure light, and a guideline may need more history
// than there is, so those count only when they are known.
Level worst_level(const Report& report);

}  // namespace dewline::risk
