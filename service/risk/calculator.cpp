#include "service/risk/calculator.hpp"

#include "core/psychro/moist_air.hpp"
#include "core/psychro/saturation.hpp"
#include "core/risk/isopleth.hpp"

namespace dewline::service {

psychro::UnitSystem read_units(Parameters& parameters) {
  return parameters.parsed("units", psychro::parse_unit_system).value_or(psychro::UnitSystem::metric);
}

Result<psychro::CalculatorInput> read_calculator_input(Parameters& parameters) {
  parameters.require("t");
  parameters.require("rh");
  psychro::CalculatorInput input{.t = parameters.number("t").value_or(0),
                                 .rh = parameters.number("rh").value_or(0),
                                 .surface = parameters.number("surface"),
                                 .wind = parameters.number("wind"),
                                 .t_accuracy = parameters.number("t_accuracy"),
                                 .rh_accuracy = parameters.number("rh_accuracy"),
                                 .units = read_units(parameters)};
  input.formula = parameters.text("formula").value_or(input.formula);
  return parameters.finish().map([&] { return input; });
}

Result<psychro::TableInput> read_table_input(Parameters& parameters) {
  psychro::TableInput input{.t_min = parameters.number("t_min"),
                            .t_max = parameters.number("t_max"),
                            .t_step = parameters.number("t_step"),
                            .rh_min = parameters.number("rh_min"),
                            .rh_max = parameters.number("rh_max"),
                            .rh_step = parameters.number("rh_step"),
                            .units = read_units(parameters)};
  input.formula = parameters.text("formula").value_or(input.formula);
  return parameters.finish().map([&] { return input; });
}

std::vector<CurvePoint> chart_curves() {
  constexpr int coldest_c = -45;
  constexpr int warmest_c = 60;
  std::vector<CurvePoint> points;
  for (int degrees = coldest_c; degrees <= warmest_c; ++degrees) {
    const Celsius air{static_cast<double>(degrees)};
    points.push_back({air, psychro::absolute_humidity_g_m3(air, psychro::saturation_over_water(air)),
                      risk::lowest_isopleth_pct(air, risk::Substrate::organic)});
  }
  return points;
}

}  // namespace dewline::service
