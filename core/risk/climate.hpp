// What the models see: the climate at one moment, as measured or as it would have been.
#pragma once

#include <optional>

#include "core/psychro/advice.hpp"
#include "core/sensor/reading.hpp"

namespace dewline::risk {

using psychro::Air;

// Limits are inclusive, and a value that misses one only by the rounding of doubles meets it.
inline constexpr double limit_slack = 1e-9;

// An empty side is open.
struct Limits {
  std::optional<double> min;
  std::optional<double> max;

  bool any() const { return min || max; }
  bool contain(double value) const {
    return (!max || value <= *max + limit_slack) && (!min || value >= *min - limit_slack);
  }
  // How far the value is above the limits, or below them if negative; 0 inside.
  double excess(double value) const {
    if (max && value > *max + limit_slack) return value - *max;
    if (min && value < *min - limit_slack) return value - *min;
    return 0;
  }
  double clamp(double value) const {
    if (max && value > *max) return *max;
    return min && value < *min ? *min : value;
  }
  bool operator==(const Limits&) const = default;
};

// The same air at another temperature. Its RH is at most 100.
Air moved_to(Air air, Celsius temperature);

struct Climate {
  std::optional<double> temperature_c;
  std::optional<double> rh_pct;  // at most 100
  std::optional<double> surface_temperature_c;
  std::optional<double> lux;
  std::optional<double> uv_uw_lm;

  std::optional<Air> air() const {
    if (!temperature_c || !rh_pct) return std::nullopt;
    return Air{Celsius{*temperature_c}, PercentRh{*rh_pct}};
  }
  // Where mold would grow: on the cold surface if one is measured, else in the air. Its RH is at most 100.
  std::optional<Air> at_surface() const {
    const auto room = air();
    return room && surface_temperature_c ? moved_to(*room, Celsius{*surface_temperature_c}) : room;
  }
};

inline Climate climate_of(const Measurements& values) {
  Climate climate{values.get(Quantity::temperature), values.get(Quantity::rh),
                  values.get(Quantity::surface_temperature), values.get(Quantity::lux), values.get(Quantity::uv)};
  if (climate.rh_pct > 100.0) climate.rh_pct = 100;
  return climate;
}

// A change to the measured climate. The temperature moves first, and then the RH is held.
struct WhatIf {
  double temperature_change_k = 0;  // at the same moisture content, but for what would condense
  Limits rh_pct;
  double temperature_factor = 0.7;  // the share of the change that reaches a cold surface

  bool changes_anything() const { return temperature_change_k != 0 || rh_pct.any(); }
  Climate apply(Climate climate) const;
};

}  // namespace dewline::risk
