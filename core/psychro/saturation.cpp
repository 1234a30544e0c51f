#include "core/psychro/saturation.hpp"

#include <array>
#include <cmath>

namespace dewline::psychro {
namespace {

constexpr double triple_point_pa = 611.657;
constexpr double critical_point_pa = 22.064e6;
constexpr double least_vapor_pa = 1e-12;  // far below what any hygrometer can report

// A point on a saturation line. `value` is a function of the pressure that is nearly linear in T, which suits Newton.
struct Tangent {
  double value;
  double slope_per_k;
};

// A first guess of the temperature, as a ratio of cubics in a Tangent's value.
struct Estimate {
  std::array<double, 4> c;
  std::array<double, 4> d;

  double kelvin(double x) const {
    return (c[0] + x * (c[1] + x * (c[2] + x * c[3]))) / (d[0] + x * (d[1] + x * (d[2] + x * d[3])));
  }
};

// Newton's method inside a shrinking bracket. A step that would leave the bracket bisects it instead.
template <class Line>
Celsius solve(Line line, double target, const Estimate& estimate, double low_k, double high_k) {
  // The error left after a step is about step^2 / T, so this leaves less than a microkelvin.
  constexpr double last_step_k = 0.005;
  constexpr int most_steps = 64;
  double t_k = estimate.kelvin(target);
  for (int i = 0; i < most_steps; ++i) {
    const bool in_bracket = t_k > low_k && t_k < high_k;
    if (!in_bracket) t_k = (low_k + high_k) / 2;
    const Tangent here = line(t_k);
    const double step_k = (target - here.value) / here.slope_per_k;
    (step_k > 0 ? low_k : high_k) = t_k;
    t_k += step_k;
    if (std::abs(step_k) < last_step_k) break;
  }
  return to_celsius(Kelvin{t_k});
}

// IAPWS-IF97, section 8: water from 0 °C to the critical point, in terms of beta, the fourth root of the pressure in
// MPa, and of theta, which stands for the temperature.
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

// Our least-squares fit of T to beta. It is within 0.00002 K from 0 to 100 °C, where one step is then exact to
// rounding, and within 1 K up to the critical point.
constexpr Estimate estimate{{171.9843096, 5365.598441, 18569.69699, 6367.166021},
                            {1, 21.36809167, 45.84672658, -0.9394566329}};

// Equation 30. The slope comes from differentiating equation 29: a beta^2 + b beta + c = 0.
inline Tangent beta_at(double t_k) {
  const double shift = n[9] / (t_k - n[10]);
  const double theta = t_k + shift;
  const double a = (theta + n[1]) * theta + n[2];
  const double b = (n[3] * theta + n[4]) * theta + n[5];
  const double c = (n[6] * theta + n[7]) * theta + n[8];
  const double root = std::sqrt(b * b - 4 * a * c);
  const double beta = 2 * c / (root - b);
  const double per_theta = ((2 * theta + n[1]) * beta + 2 * n[3] * theta + n[4]) * beta + 2 * n[6] * theta + n[7];
  return {beta, per_theta * ((1 - shift * shift / n[9]) / root)};
}

double pressure_pa(double t_k) {
  const double beta = beta_at(t_k).value;
  return 1e6 * (beta * beta) * (beta * beta);
}

Celsius temperature(Pascal vapor) {
  constexpr double low_k = 270;
  constexpr double high_k = 648;  // just past the critical point
  return solve(beta_at, std::sqrt(std::sqrt(vapor.value * 1e-6)), estimate, low_k, high_k);
}

}  // namespace if97

// Hardy (1998): supercooled water and ice, in terms of ln p in Pa.
namespace hardy {

struct Phase {
  std::array<double, 8> g;  // ln p = sum of g[i] T^(i - 2), plus g[7] ln T
  Estimate estimate;        // Hardy's own. Within its range it leaves Newton a single step.
};

constexpr Phase water{
    {-2.8365744e3, -6.028076559e3, 1.954263612e1, -2.737830188e-2, 1.6261698e-5, 7.0229056e-10, -1.8680009e-13,
     2.7150305},
    {{2.0798233e2, -2.0156028e1, 4.6778925e-1, -9.2288067e-6}, {1, -1.3319669e-1, 5.6577518e-3, -7.5172865e-5}}};
constexpr Phase ice{{0, -5.8666426e3, 2.232870244e1, 1.39387003e-2, -3.4262402e-5, 2.7040955e-8, 0, 6.7063522e-1},
                    {{2.1257969e2, -1.0264612e1, 1.4354796e-1, 0}, {1, -8.2871619e-2, 2.3540411e-3, -2.4363951e-5}}};

Tangent log_pressure_at(const Phase& phase, double t_k) {
  const auto& g = phase.g;
  const double inverse = 1 / t_k;
  return {(g[0] * inverse + g[1]) * inverse + g[2] + t_k * (g[3] + t_k * (g[4] + t_k * (g[5] + t_k * g[6]))) +
              g[7] * std::log(t_k),
          (g[7] - (2 * g[0] * inverse + g[1]) * inverse) * inverse + g[3] +
              t_k * (2 * g[4] + t_k * (3 * g[5] + t_k * 4 * g[6]))};
}

double pressure_pa(const Phase& phase, double t_k) { return std::exp(log_pressure_at(phase, t_k).value); }

Celsius temperature(const Phase& phase, Pascal vapor) {
  constexpr double low_k = 100;   // saturates below least_vapor_pa
  constexpr double high_k = 280;  // just past the triple point
  const auto line = [&phase](double t_k) { return log_pressure_at(phase, t_k); };
  return solve(line, std::log(vapor.value), phase.estimate, low_k, high_k);
}

}  // namespace hardy

bool solvable(Pascal vapor, double most_pa) { return vapor.value >= least_vapor_pa && vapor.value <= most_pa; }

}  // namespace

Pascal saturation_over_water(Celsius t) {
  const double t_k = to_kelvin(t).value;
  return Pascal{t_k < ice_point_k ? hardy::pressure_pa(hardy::water, t_k) : if97::pressure_pa(t_k)};
}

Pascal saturation_over_ice(Celsius t) { return Pascal{hardy::pressure_pa(hardy::ice, to_kelvin(t).value)}; }

Pascal vapor_pressure(Celsius air, PercentRh rh) { return Pascal{rh.value / 100 * saturation_over_water(air).value}; }

PercentRh relative_humidity(Pascal vapor, Celsius t) {
  return PercentRh{100 * (vapor.value / saturation_over_water(t).value)};
}

std::optional<Celsius> dew_point(Pascal vapor) {
  if (!solvable(vapor, critical_point_pa)) return std::nullopt;
  return vapor.value >= if97::least_pa ? if97::temperature(vapor) : hardy::temperature(hardy::water, vapor);
}

std::optional<Celsius> frost_point(Pascal vapor) {
  if (!solvable(vapor, triple_point_pa)) return std::nullopt;
  return hardy::temperature(hardy::ice, vapor);
}

}  // namespace dewline::psychro
