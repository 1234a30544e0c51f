// Units as types, so that a temperature cannot be passed for a humidity.
#pragma once

#include <compare>

namespace dewline {

template <class Unit>
struct Amount {
  double value;
  constexpr explicit Amount(double amount) : value(amount) {}
  constexpr auto operator<=>(const Amount&) const = default;  // NOLINT(modernize-use-nullptr): misreads <=>
};

using Celsius = Amount<struct CelsiusUnit>;
using Kelvin = Amount<struct KelvinUnit>;
using PercentRh = Amount<struct PercentRhUnit>;  // 0 to 100, never 0 to 1; over water at every temperature
using Pascal = Amount<struct PascalUnit>;
using KmPerHour = Amount<struct KmPerHourUnit>;

inline constexpr double ice_point_k = 273.15;

constexpr Kelvin to_kelvin(Celsius t) { return Kelvin{t.value + ice_point_k}; }
constexpr Celsius to_celsius(Kelvin t) { return Celsius{t.value - ice_point_k}; }

}  // namespace dewline
