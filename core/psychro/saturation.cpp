#include "core/psychro/saturation.hpp"

#include <array>
#include <cmath>

namespace dewline::psychro {
namespace {

constexpr double triple_point_pa = 611.657;
constexpr double critical_point_pa = 22.064e6;
constexpr double least_vapor_pa = 1e-12;  // far below what any hygrometer can report
constexpr double coldest_k = 100;         // saturates below least_vapor_pa
constexpr double hottest_k = 280;         // Hardy's curves are solved up to the triple point

// The logarithm of a saturation pressure in Pa, and its derivative. It is nearly linear in T, which suits Newton.
struct LogPressure {
  double value;
  double slope_per_k;
};

// IAPWS-IF97, section 8: from 0 °C to the critical point, the saturation line is a quadratic both in beta, the fourth
// root of the pressure in MPa, and in theta, which stands for the temperature. So it has an exact solution in either
// direction.
namespace if97 {

// Numbered from 1, as in the standard's table 34.
constexpr std::array n{0.0,
                       0.11670521452767e4,
                       -0.72421316703206e6,
                       -0.17073846940092e2,
                       0.12020824702470e5,
                       -0.32325550322333e7,
                       0.14915108613530e2,
                       -0.48232657361591e4,
                       0.40511340542057e6,
                       -0.23855557567849,
                       0.65017534844798e3};
constexpr double least_pa = 611.212677;

// Equation 30.
double pressure_pa(double t_k) {
  const double theta = t_k + n[9] / (t_k - n[10]);
  const double a = (theta + n[1]) * theta + n[2];
  const double b = (n[3] * theta + n[4]) * theta + n[5];
  const double c = (n[6] * theta + n[7]) * theta + n[8];
  const double beta = 2 * c / (std::sqrt(b * b - 4 * a * c) - b);
  return 1e6 * (beta * beta) * (beta * beta);
}

// Equation 31.
double temperature_k(double pressure_pa) {
  const double beta = std::sqrt(std::sqrt(pressure_pa * 1e-6));
  const double e = (beta + n[3]) * beta + n[6];
  const double f = (n[1] * beta + n[4]) * beta + n[7];
  const double g = (n[2] * beta + n[5]) * beta + n[8];
  const double d = 2 * g / (-f - std::sqrt(f * f - 4 * e * g));
  return (n[10] + d - std::sqrt((n[10] - d) * (n[10] - d) - 4 * n[9])) / 2;
}

}  // namespace if97

// Hardy's form for both phases: ln p = sum of g[i] T^(i - 2), plus g[7] ln T.
using HardyTerms = std::array<double, 8>;
constexpr HardyTerms hardy_water{-2.8365744e3, -6.028076559e3, 1.954263612e1,  -2.737830188e-2,
                                 1.6261698e-5, 7.0229056e-10,  -1.8680009e-13, 2.7150305};
constexpr HardyTerms hardy_ice{0, -5.8666426e3, 2.232870244e1, 1.39387003e-2, -3.4262402e-5, 2.7040955e-8,
                               0, 6.7063522e-1};

LogPressure hardy(const HardyTerms& g, double t_k) {
  const double inverse = 1 / t_k;
  return {(g[0] * inverse + g[1]) * inverse + g[2] + t_k * (g[3] + t_k * (g[4] + t_k * (g[5] + t_k * g[6]))) +
              g[7] * std::log(t_k),
          (g[7] - (2 * g[0] * inverse + g[1]) * inverse) * inverse + g[3] +
              t_k * (2 * g[4] + t_k * (3 * g[5] + t_k * 4 * g[6]))};
}

// Hardy's direct inverses, a ratio of cubics in ln p. Within their range they leave Newton a single step.
struct HardyInverse {
  std::array<double, 4> c;
  std::array<double, 4> d;

  double kelvin(double x) const {
    return (c[0] + x * (c[1] + x * (c[2] + x * c[3]))) / (d[0] + x * (d[1] + x * (d[2] + x * d[3])));
  }
};
constexpr HardyInverse dew_estimate{{2.0798233e2, -2.0156028e1, 4.6778925e-1, -9.2288067e-6},
                                    {1, -1.3319669e-1, 5.6577518e-3, -7.5172865e-5}};
constexpr HardyInverse frost_estimate{{2.1257969e2, -1.0264612e1, 1.4354796e-1, 0},
                                      {1, -8.2871619e-2, 2.3540411e-3, -2.4363951e-5}};

// Newton's method inside a shrinking bracket. A step that would leave the bracket bisects it instead.
Celsius solve(const HardyTerms& curve, const HardyInverse& estimate, Pascal vapor) {
  // The error left after a step is about step^2 / T, so this leaves less than a microkelvin.
  constexpr double last_step_k = 0.005;
  constexpr int most_steps = 64;
  const double target = std::log(vapor.value);
  double low_k = coldest_k;
  double high_k = hottest_k;
  double t_k = estimate.kelvin(target);
  for (int i = 0; i < most_steps; ++i) {
    const bool in_bracket = t_k > low_k && t_k < high_k;
    if (!in_bracket) t_k = (low_k + high_k) / 2;
    const LogPressure here = hardy(curve, t_k);
    const double step_k = (target - here.value) / here.slope_per_k;
    (step_k > 0 ? low_k : high_k) = t_k;
    t_k += step_k;
    if (std::abs(step_k) < last_step_k) break;
  }
  return to_celsius(Kelvin{t_k});
}

bool solvable(Pascal vapor, double most_pa) { return vapor.value >= least_vapor_pa && vapor.value <= most_pa; }

}  // namespace

Pascal saturation_over_water(Celsius t) {
  const double t_k = to_kelvin(t).value;
  return Pascal{t_k < ice_point_k ? std::exp(hardy(hardy_water, t_k).value) : if97::pressure_pa(t_k)};
}

Pascal saturation_over_ice(Celsius t) { return Pascal{std::exp(hardy(hardy_ice, to_kelvin(t).value).value)}; }

Pascal vapor_pressure(Celsius air, PercentRh rh) { return Pascal{rh.value / 100 * saturation_over_water(air).value}; }

PercentRh relative_humidity(Pascal vapor, Celsius t) {
  return PercentRh{100 * (vapor.value / saturation_over_water(t).value)};
}

std::optional<Celsius> dew_point(Pascal vapor) {
  if (!solvable(vapor, critical_point_pa)) return std::nullopt;
  if (vapor.value >= if97::least_pa) return to_celsius(Kelvin{if97::temperature_k(vapor.value)});
  return solve(hardy_water, dew_estimate, vapor);
}

std::optional<Celsius> frost_point(Pascal vapor) {
  if (!solvable(vapor, triple_point_pa)) return std::nullopt;
  return solve(hardy_ice, frost_estimate, vapor);
}

}  // namespace dewline::psychro
