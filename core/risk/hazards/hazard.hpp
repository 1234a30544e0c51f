// What the hazards' models have in common. Each hazard has a file here, a row in report.hpp, and its sentences in
// wording.cpp. condensation.hpp is a short one to copy.
//
// A hazard H is a Verdict with its figures, and:
//   finding                    why it has its level; usually an enum
//   judge(const Options&)      the Ruling on those figures; called only if there are readings
//   fields()                   the figures under their keys in the API
//   H::Tally(const Scope&)     gathers the figures in one pass, with any of these three, which must not allocate:
//     warm_up(const Stretch&)    each stretch of the year before the period
//     add(const Stretch&)        each stretch of the period
//     add(const AirStretch&)     those of them that have both temperature and RH
//   and then write(H&, Time end). By then H has the coverage of temperature and RH, which a hazard that needs other
//   quantities replaces.
#pragma once

#include <optional>
#include <string_view>
#include <variant>
#include <vector>

#include "core/json/rounded.hpp"
#include "core/risk/options.hpp"
#include "core/risk/timeline.hpp"
#include "core/risk/verdict.hpp"

namespace dewline::risk {

struct Scope {
  const Options& options;  // valid only while the tally is constructed
  TimeRange period;        // as far as it has happened
};

// A stretch with both temperature and RH, and what several models derive from them.
struct AirStretch {
  TimeRange time;
  double hours;
  Air air;
  std::optional<double> surface_temperature_c;
  Air at_surface;  // see Climate::at_surface()
  Air inside;      // of an object: see Equilibrium
  double emc_pct;  // of wood, in that climate
  bool is_settled;

  Seconds length() const { return time.to - time.from; }
};

// A member of a hazard's JSON. A Rounded value is metric, and is converted as the ending of its key says.
struct Field {
  std::string_view key;
  std::variant<json::Rounded, Figure, std::string_view, bool, std::optional<Time>, std::vector<Field>> value;
};

using Fields = std::vector<Field>;
using json::Rounded;

}  // namespace dewline::risk
