// The dew point and its margin over a grid of temperature and RH, for `dewline table` and the dashboard's heat map.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/result.hpp"
#include "core/json/json_fwd.hpp"
#include "core/psychro/unit_system.hpp"

namespace dewline::psychro {

// Numbers are in the units of `units`, and both ends are included. The default is -45 to 60 °C by 5 (-40 to 140 °F
// by 10), and 1 %RH followed by 5 to 100 by 5. An error calls an input by its name here.
struct TableInput {
  std::optional<double> t_min, t_max, t_step;
  std::optional<double> rh_min, rh_max, rh_step;
  std::string formula = "iapws";
  UnitSystem units = UnitSystem::metric;
};

// All numbers are in the units of `units`.
struct Table {
  using Grid = std::vector<std::vector<std::optional<double>>>;  // a row for each temperature, a column for each RH

  struct WorstError {
    std::string_view formula;
    std::string_view title;
    double error;  // the largest distance from the exact dew point on this grid
    double temperature;
    double rh_pct;
  };

  std::string_view formula;
  UnitSystem units;
  std::vector<double> temperatures;
  std::vector<double> rh_pcts;
  Grid dew_points;
  Grid margins;                          // of the air, from the frost point where there is one
  Grid errors;                           // this formula's dew point less the exact one
  std::vector<WorstError> worst_errors;  // of every formula but the exact one
};

Result<Table> make_table(const TableInput& input);

void to_json(Json& json, const Table& table);

}  // namespace dewline::psychro
