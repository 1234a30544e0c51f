// The calculator's inputs have the same names in a query and on the command line.
#pragma once

#include "core/base/parameters.hpp"
#include "core/psychro/calculator.hpp"
#include "core/psychro/table.hpp"

namespace dewline::service {

psychro::UnitSystem read_units(Parameters& parameters);

// These two finish the parameters.
Result<psychro::Calculation> calculate(Parameters& parameters);
Result<psychro::Table> make_table(Parameters& parameters);

}  // namespace dewline::service
