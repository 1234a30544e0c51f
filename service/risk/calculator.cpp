#include "service/risk/calculator.hpp"

namespace dewline::service {

psychro::UnitSystem read_units(Parameters& parameters) {
  return parameters.parsed("units", psychro::parse_unit_system).value_or(psychro::UnitSystem::metric);
}

Result<psychro::Calculation> calculate(Parameters& parameters) {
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
  return parameters.finish().and_then([&] { return psychro::calculate(input); });
}

Result<psychro::Table> make_table(Parameters& parameters) {
  psychro::TableInput input{.t_min = parameters.number("t_min"),
                            .t_max = parameters.number("t_max"),
                            .t_step = parameters.number("t_step"),
                            .rh_min = parameters.number("rh_min"),
                            .rh_max = parameters.number("rh_max"),
                            .rh_step = parameters.number("rh_step"),
                            .units = read_units(parameters)};
  input.formula = parameters.text("formula").value_or(input.formula);
  return parameters.finish().and_then([&] { return psychro::make_table(input); });
}

}  // namespace dewline::service
