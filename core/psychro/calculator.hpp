// The whole of `GET /v1/calc` and `dewline calc`.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/result.hpp"
#include "core/json/json_fwd.hpp"
#include "core/psychro/unit_system.hpp"

namespace dewline::psychro {

// Numbers are in the units of `units`. An error calls an input by its name here.
struct CalculatorInput {
  double t = 0;
  double rh = 0;
  std::optional<double> surface;
  std::optional<double> wind;
  std::optional<double> t_accuracy;  // plus or minus; either accuracy gives an uncertainty of the dew point
  std::optional<double> rh_accuracy;
  std::string formula = "iapws";
  UnitSystem units = UnitSystem::metric;
};

struct CalculatedValue {
  std::string key;              // dew_point_f
  std::string_view label;       // Dew point
  std::string_view symbol;      // °F
  std::optional<double> value;  // not rounded; empty where it does not apply
  int decimals;                 // enough to show it to a person
};

struct Calculation {
  std::string_view formula;
  UnitSystem units;
  std::vector<CalculatedValue> values;  // always the same ones, in the order in which to show them
};

Result<Calculation> calculate(const CalculatorInput& input);

void to_json(Json& json, const Calculation& calculation);

}  // namespace dewline::psychro
