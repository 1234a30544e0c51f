// The risk of one period, and the table of hazards.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "core/risk/hazards/chemical.hpp"
#include "core/risk/hazards/condensation.hpp"
#include "core/risk/hazards/corrosion.hpp"
#include "core/risk/hazards/light.hpp"
#include "core/risk/hazards/mechanical.hpp"
#include "core/risk/hazards/mold.hpp"

namespace dewline::risk {

enum class Rule : std::uint8_t { temperature, rh, temperature_swing, rh_swing };

struct RuleInfo {
  Rule rule;
  std::string_view name;
  std::string_view unit_key;  // a metric key in the unit of the rule's values
};

inline constexpr std::array rules{
    RuleInfo{Rule::temperature, "temperature", "temperature_c"},
    RuleInfo{Rule::rh, "rh", "rh_pct"},
    RuleInfo{Rule::temperature_swing, "temperature_swing", "temperature_swing_c"},
    RuleInfo{Rule::rh_swing, "rh_swing", "rh_swing_pct"},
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

  void serialize(auto& archive) { archive(rule, time.from, time.to, above, peak, limit, peak_at); }
};

struct RuleShare {
  Rule rule;
  double met_pct;
};

struct Compliance : Verdict {
  enum class Finding : std::uint8_t { met, too_warm_in_the_year, missed, too_little_history };

  Finding finding{};
  std::string name;  // unique in the report
  std::string guideline;
  std::string title;
  TimeRange period;          // within the report's
  bool provisional = false;  // the guideline needs a year of readings, and has less
  Figure in_band_pct;        // temperature and RH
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

struct HazardInfo {
  std::string_view name;     // its key in the API
  int place_in_pdf;          // lowest first
  bool is_optional = false;  // most sensors do not measure what it needs, so it counts only where it is known
};

template <class Hazard>
struct HazardRow {
  Hazard Report::*member;
  HazardInfo info;
};

// Assessments, the JSON, the levels and their cache, the PDF and `dewline analyze` all go by this table.
inline constexpr std::tuple hazard_table{
    HazardRow<Mold>{&Report::mold, {"mold", 1}},
    HazardRow<Corrosion>{&Report::corrosion, {"corrosion", 3}},
    HazardRow<Condensation>{&Report::condensation, {"condensation", 2}},
    HazardRow<Chemical>{&Report::chemical, {"chemical", 5}},
    HazardRow<Mechanical>{&Report::mechanical, {"mechanical", 4}},
    HazardRow<Light>{&Report::light, {.name = "light", .place_in_pdf = 6, .is_optional = true}},
};

// The array of `project(info, hazard)` for each row of the table.
template <class AnyReport, class Project>
auto map_hazards(AnyReport& report, Project project) {
  return std::apply([&](const auto&... row) { return std::array{project(row.info, report.*row.member)...}; },
                    hazard_table);
}

inline constexpr auto hazards = std::apply([](const auto&... row) { return std::array{row.info...}; }, hazard_table);

// In the order of `hazards`. Empty for an optional one that is unknown, and for one that sets no level.
std::array<std::optional<Level>, hazards.size()> levels_of(const Report& report);

// The worst of those, and of the guidelines. A guideline may need more history than there is, so it too counts only
// when it is known.
Level worst_level(const Report& report);

}  // namespace dewline::risk
