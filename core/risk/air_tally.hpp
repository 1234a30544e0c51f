// The sums and extremes of a period that come from temperature and RH.
#pragma once

#include <algorithm>
#include <array>
#include <limits>

#include "core/risk/condensation.hpp"
#include "core/risk/coverage.hpp"
#include "core/risk/exposure.hpp"
#include "core/risk/materials.hpp"
#include "core/risk/moisture_content.hpp"
#include "core/risk/preservation_index.hpp"
#include "core/risk/wetness.hpp"

namespace dewline::risk {

struct Extremes {
  double min = std::numeric_limits<double>::infinity();
  double max = -std::numeric_limits<double>::infinity();

  void add(double value) {
    min = std::min(min, value);
    max = std::max(max, value);
  }
  bool empty() const { return min > max; }
};

class CriticalRhTally {
 public:
  void add(PercentRh rh, Seconds length) {
    for (std::size_t at = 0; at < critical_rhs.size(); ++at) {
      const double excess = critical_rhs[at].safe_pct.excess(rh.value);
      if (excess == 0) continue;
      (excess > 0 ? times_[at].above : times_[at].below) += length;
      if (critical_rhs[at].tolerable_pct.excess(rh.value) != 0) times_[at].severe += length;
    }
  }

  std::vector<CriticalRhHours> hours(bool has_data) const {
    const auto figure = [has_data](Seconds time) { return has_data ? Figure{to_hours(time)} : std::nullopt; };
    std::vector<CriticalRhHours> rows;
    for (std::size_t at = 0; at < critical_rhs.size(); ++at) {
      const CriticalRh& limits = critical_rhs[at];
      rows.push_back({limits.name, limits.safe_pct, limits.tolerable_pct, figure(times_[at].above),
                      figure(times_[at].below), figure(times_[at].severe)});
    }
    return rows;
  }

 private:
  struct Times {
    Seconds above, below, severe;
  };
  std::array<Times, critical_rhs.size()> times_{};
};

class AirTally {
 public:
  explicit AirTally(const Sensitivity& sensitivity) : sensitivity_(sensitivity), exposure_(sensitivity.vtt_class) {}

  // For the stretches before the period's start.
  void warm_up(const Stretch& stretch, Time start) {
    if (const auto air = stretch.climate.air())
      exposure_.warm_up(stretch.time, *air, *stretch.climate.at_surface(), start);
  }

  void add(const Stretch& stretch) {
    if (stretch.climate.temperature_c || stretch.climate.rh_pct) coverage_.expect_from(stretch.time.from);
    const auto air = stretch.climate.air();
    if (!air) return;
    const Air surface = *stretch.climate.at_surface();
    const double hours = to_hours(stretch.length());
    coverage_.add(stretch.time);
    degree_hours_ += air->temperature.value * hours;
    rh_hours_ += air->rh.value * hours;

    vtt_index_.add(exposure_.vtt_index());
    exposure_.add(stretch.time, *air, surface);
    vtt_index_.add(exposure_.vtt_index());
    risk_factor_ += exposure_.germination_per_day() * hours / 24;
    if (above_isopleth(surface, sensitivity_.substrate())) above_isopleth_ += stretch.length();

    if (wets_metal(*air)) wet_ += stretch.length();
    critical_rh_.add(air->rh, stretch.length());
    condensation_.add(*air, stretch.climate.surface_temperature_c, stretch.length());

    const Air inside = exposure_.equilibrium();
    hours_per_index_ += hours / preservation_index_years(inside);
    hours_per_multiplier_ += hours / lifetime_multiplier(*air, sensitivity_.activation_energy_kj_mol);
    (exposure_.settled() ? settled_emc_ : early_emc_).add(emc_pct(inside));
  }

  const Exposure& exposure() const { return exposure_; }

  void write(Report& report, Time end) const {
    report.coverage = coverage_.until(end);
    const double hours = report.coverage.hours;
    report.mold.vtt_class = info(sensitivity_.vtt_class).name;
    report.chemical.activation_energy_kj_mol = sensitivity_.activation_energy_kj_mol;
    report.corrosion.critical_rh = critical_rh_.hours(hours > 0);
    if (hours == 0) return;
    report.mean_temperature_c = degree_hours_ / hours;
    report.mean_rh_pct = rh_hours_ / hours;

    report.mold.risk_factor = risk_factor_;
    report.mold.vtt_index = exposure_.vtt_index();
    report.mold.vtt_index_max = vtt_index_.max;
    report.mold.days_to_germination = exposure_.days_to_germination(risk_factor_);
    report.mold.hours_above_isopleth = to_hours(above_isopleth_);

    const Extremes& emc = settled_emc_.empty() ? early_emc_ : settled_emc_;
    report.mechanical.min_emc_pct = emc.min;
    report.mechanical.max_emc_pct = emc.max;
    report.mechanical.dimensional_change_pct = dimensional_change_pct(emc.min, emc.max);
    report.mechanical.provisional = settled_emc_.empty();

    report.corrosion.max_emc_pct = emc.max;
    report.corrosion.wet_hours = to_hours(wet_);
    report.corrosion.wetness_class = wetness_class(to_hours(wet_) * to_hours(one_year) / hours);
    report.condensation.hours = to_hours(condensation_.wet());
    report.condensation.min_margin_c = condensation_.least_margin_k();
    report.chemical.twpi_years = hours / hours_per_index_;
    report.chemical.lifetime_multiplier = hours / hours_per_multiplier_;
  }

 private:
  Sensitivity sensitivity_;
  Exposure exposure_;
  CoverageTally coverage_;
  double degree_hours_ = 0;
  double rh_hours_ = 0;
  double risk_factor_ = 0;
  Extremes vtt_index_;
  Seconds above_isopleth_{};
  Seconds wet_{};
  CriticalRhTally critical_rh_;
  CondensationTally condensation_;
  double hours_per_index_ = 0;  // decay adds up, so lifetimes take a harmonic mean
  double hours_per_multiplier_ = 0;
  Extremes settled_emc_;
  Extremes early_emc_;
};

}  // namespace dewline::risk
