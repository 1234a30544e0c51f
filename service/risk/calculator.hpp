// The calculator. These are plain functions, since `dewline calc` and `dewline table` run with no database.
#pragma once

#include <optional>
#include <vector>

#include "core/base/parameters.hpp"
#include "core/base/units.hpp"
#include "core/psychro/calculator.hpp"
#include "core/psychro/table.hpp"

namespace dewline::service {

psychro::UnitSystem read_units(Parameters& parameters);

// The inputs of psychro::calculate and psychro::make_table, which have the same names in a query and on the command
// line. These two finish the parameters.
Result<psychro::CalculatorInput> read_calculator_input(Parameters& parameters);
Result<psychro::TableInput> read_table_input(Parameters& parameters);

struct CurvePoint {
  Celsius temperature;
  double saturation_humidity_g_m3;
  std::optional<double> isopleth_rh_pct;  // from which mold grows on organic materials
};

// The background of a psychrometric chart, for each degree from -45 to 60 °C.
std::vector<CurvePoint> chart_curves();

}  // namespace dewline::service
