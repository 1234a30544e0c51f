#include "core/psychro/formula.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "core/base/text.hpp"
#include "core/psychro/saturation.hpp"

namespace dewline::psychro {
namespace {

using DewPoint = std::optional<Celsius>;

DewPoint exact_dew_point(Celsius air, PercentRh rh) {
  return rh.value >= 100 ? air : dew_point(vapor_pressure(air, rh));
}

// The convention of handbooks that change to ice below 0 °C, both for the RH and for the result.
Pascal ice_or_water_saturation(Celsius t) { return t.value < 0 ? saturation_over_ice(t) : saturation_over_water(t); }

DewPoint frost_or_dew_point(Celsius air, PercentRh rh) {
  const Pascal vapor{rh.value / 100 * ice_or_water_saturation(air).value};
  const auto frost = frost_point(vapor);
  return frost ? frost : dew_point(vapor);
}

// The Magnus form: p = c exp(a t / (b + t)).
struct Magnus {
  double c_pa;
  double a;
  double b_c;

  double exponent(Celsius t) const { return a * t.value / (b_c + t.value); }
  Pascal saturation(Celsius t) const { return Pascal{c_pa * std::exp(exponent(t))}; }
  Celsius temperature_at(double gamma) const { return Celsius{b_c * gamma / (a - gamma)}; }
  Celsius dew_point(Celsius air, PercentRh rh) const {
    return temperature_at(exponent(air) + std::log(rh.value / 100));
  }
};

constexpr Magnus alduchov_eskridge{610.94, 17.625, 243.04};  // J. Appl. Meteor. 35 (1996), for -40 to 50 °C
constexpr Magnus sensirion{611.2, 17.62, 243.12};            // for -45 to 60 °C
constexpr Magnus tetens{610.8, 17.27, 237.3};
constexpr Magnus above_freezing{610.78, 7.5 * std::numbers::ln10, 237.3};
constexpr Magnus below_freezing{610.78, 7.6 * std::numbers::ln10, 240.7};  // over water too

const Magnus& branch_for(Celsius air) { return air.value >= 0 ? above_freezing : below_freezing; }

// The US National Weather Service's sheet inverts Tetens's formula with slightly different constants.
DewPoint nws_dew_point(Celsius air, PercentRh rh) {
  return above_freezing.temperature_at(std::log(tetens.saturation(air).value * rh.value / 100 / 611));
}

// Buck (1996), inverted exactly: the usual shortcut is up to 1 K off.
double buck_exponent(Celsius t) { return (18.678 - t.value / 234.5) * t.value / (257.14 + t.value); }

DewPoint buck_dew_point(Celsius air, PercentRh rh) {
  const double y = buck_exponent(air) + std::log(rh.value / 100);
  const double q = 18.678 - y;
  return Celsius{234.5 / 2 * (q - std::sqrt(q * q - 4 * 257.14 * y / 234.5))};
}

// Lawrence (2005), Bull. Amer. Meteor. Soc. 86: a rule of thumb for RH of 50 % and more.
DewPoint lawrence_dew_point(Celsius air, PercentRh rh) { return Celsius{air.value - (100 - rh.value) / 5}; }

template <const Magnus& magnus>
constexpr Formula magnus_formula(std::string_view name, std::string_view title) {
  return {name, title, [](Celsius t) { return magnus.saturation(t); },
          [](Celsius air, PercentRh rh) -> DewPoint { return magnus.dew_point(air, rh); }};
}

constexpr std::array formula_table{
    Formula{"iapws", "IAPWS-IF97 and Hardy", saturation_over_water, exact_dew_point},
    Formula{"iapws-ice", "IAPWS-IF97 and Hardy, over ice below 0 °C", ice_or_water_saturation, frost_or_dew_point},
    magnus_formula<alduchov_eskridge>("magnus", "Magnus, after Alduchov and Eskridge"),
    Formula{"magnus-two-branch", "Magnus, with other constants below 0 °C",
            [](Celsius t) { return branch_for(t).saturation(t); },
            [](Celsius air, PercentRh rh) -> DewPoint { return branch_for(air).dew_point(air, rh); }},
    magnus_formula<sensirion>("sensirion", "Magnus, after Sensirion"),
    Formula{"nws", "Tetens, after the US National Weather Service", [](Celsius t) { return tetens.saturation(t); },
            nws_dew_point},
    Formula{"buck", "Buck", [](Celsius t) { return Pascal{611.21 * std::exp(buck_exponent(t))}; }, buck_dew_point},
    Formula{"lawrence", "Lawrence's rule of thumb", saturation_over_water, lawrence_dew_point},
};

}  // namespace

std::optional<Celsius> Formula::dew_point(Celsius air, PercentRh rh) const {
  constexpr double least_rh_pct = 1e-9;  // keeps the logarithms finite
  return rh.value >= least_rh_pct ? invert(air, std::min(rh, PercentRh{100})) : std::nullopt;
}

std::optional<double> Formula::margin_k(Celsius air, PercentRh rh, Celsius surface) const {
  const auto dew = dew_point(air, rh);
  if (!dew) return std::nullopt;
  return surface.value - frost_point(vapor_pressure(air, rh)).value_or(*dew).value;
}

std::span<const Formula> formulas() { return formula_table; }

const Formula& exact_formula() { return formula_table.front(); }

Result<const Formula*> find_formula(std::string_view name) {
  const std::string wanted = to_lower(name);
  for (const Formula& formula : formula_table)
    if (formula.name == wanted) return &formula;
  return invalid("formula must be {}, not {}.", list_names(formula_table), quote(name));
}

std::optional<double> dew_point_uncertainty_k(Celsius air, PercentRh rh, Accuracy accuracy, const Formula& formula) {
  const auto middle = formula.dew_point(air, rh);
  const auto colder = formula.dew_point(Celsius{air.value - accuracy.temperature_k}, rh);
  const auto warmer = formula.dew_point(Celsius{air.value + accuracy.temperature_k}, rh);
  const auto drier = formula.dew_point(air, PercentRh{rh.value - accuracy.rh_pct});
  if (!middle || !colder || !warmer || !drier) return std::nullopt;
  // The dew point is concave in RH, so the drier side is always the larger.
  return std::hypot(std::max(middle->value - colder->value, warmer->value - middle->value),
                    middle->value - drier->value);
}

}  // namespace dewline::psychro
