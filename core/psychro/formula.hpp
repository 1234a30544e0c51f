// The dew point formulas that the calculator offers: the exact one, and those that other tools use.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "core/base/result.hpp"
#include "core/base/units.hpp"

namespace dewline::psychro {

struct Formula {
  std::string_view name;
  std::string_view title;
  Pascal (*saturation)(Celsius t);
  std::optional<Celsius> (*invert)(Celsius air, PercentRh rh);  // needs RH above 0

  // Empty for dry air.
  std::optional<Celsius> dew_point(Celsius air, PercentRh rh) const;
  Pascal vapor_pressure(Celsius air, PercentRh rh) const { return Pascal{rh.value / 100 * saturation(air).value}; }
  // How far a surface is above the frost point where there is one, or else the dew point.
  std::optional<double> margin_k(Celsius air, PercentRh rh, Celsius surface) const;
};

std::span<const Formula> formulas();
const Formula& exact_formula();
Result<const Formula*> find_formula(std::string_view name);

// A sensor's stated accuracy, plus or minus.
struct Accuracy {
  double temperature_k = 0;
  double rh_pct = 0;
};

// The plus or minus on the dew point: the larger effect of each of the two errors, added in quadrature.
// Empty if the RH could be 0, where the dew point has no lower bound.
std::optional<double> dew_point_uncertainty_k(Celsius air, PercentRh rh, Accuracy accuracy,
                                              const Formula& formula = exact_formula());

}  // namespace dewline::psychro
