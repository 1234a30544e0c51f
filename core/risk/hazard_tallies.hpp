// Runs the tally of every hazard over a period. The calls are resolved when compiling, as they are made for each
// reading.
#pragma once

#include <optional>
#include <tuple>
#include <utility>

#include "core/risk/equilibrium.hpp"
#include "core/risk/moisture_content.hpp"
#include "core/risk/report.hpp"

namespace dewline::risk {

template <class Hazard>
class RunningHazard {
 public:
  RunningHazard(const HazardRow<Hazard>& row, const Scope& scope) : member_(row.member), tally_(scope) {}

  void warm_up(const Stretch& stretch) {
    if constexpr (requires { tally_.warm_up(stretch); }) tally_.warm_up(stretch);
  }

  template <class AnyStretch>
  void add(const AnyStretch& stretch) {
    if constexpr (requires { tally_.add(stretch); }) tally_.add(stretch);
  }

  void write(Report& report, const Options& options, Time end) const {
    Hazard& hazard = report.*member_;
    hazard.coverage = report.coverage;
    tally_.write(hazard, end);
    settle(hazard, [&] { return hazard.judge(options); });
  }

 private:
  Hazard Report::*member_;
  Hazard::Tally tally_;
};

inline auto start_hazards(const Scope& scope) {
  return std::apply([&](const auto&... row) { return std::tuple{RunningHazard{row, scope}...}; }, hazard_table);
}

class HazardTallies {
 public:
  explicit HazardTallies(const Scope& scope) : start_(scope.period.from), running_(start_hazards(scope)) {}

  // For the stretches before the period.
  void warm_up(const Stretch& stretch) {
    if (const auto air = stretch.climate.air()) equilibrium_.warm_up(stretch.time, *air, start_);
    std::apply([&](auto&... hazard) { (hazard.warm_up(stretch), ...); }, running_);
  }

  // Returns what it derived, if the stretch has both temperature and RH.
  std::optional<AirStretch> add(const Stretch& stretch) {
    const Climate& climate = stretch.climate;
    std::apply([&](auto&... hazard) { (hazard.add(stretch), ...); }, running_);
    if (climate.temperature_c || climate.rh_pct) coverage_.expect_from(stretch.time.from);
    const auto air = climate.air();
    if (!air) return std::nullopt;

    equilibrium_.add(stretch.time, *air);
    const Air inside = equilibrium_.air();
    const AirStretch derived{.time = stretch.time,
                             .hours = to_hours(stretch.length()),
                             .air = *air,
                             .surface_temperature_c = climate.surface_temperature_c,
                             .at_surface = *climate.at_surface(),
                             .inside = inside,
                             .emc_pct = emc_pct(inside),
                             .is_settled = equilibrium_.is_settled()};
    coverage_.add(stretch.time);
    degree_hours_ += air->temperature.value * derived.hours;
    rh_hours_ += air->rh.value * derived.hours;
    std::apply([&](auto&... hazard) { (hazard.add(derived), ...); }, running_);
    return derived;
  }

  // The coverage, the means and every hazard. `end` is the end of the period, or now if that is earlier.
  void write(Report& report, const Options& options, Time end) const {
    report.coverage = coverage_.until(end);
    if (report.coverage.hours > 0) {
      report.mean_temperature_c = degree_hours_ / report.coverage.hours;
      report.mean_rh_pct = rh_hours_ / report.coverage.hours;
    }
    std::apply([&](const auto&... hazard) { (hazard.write(report, options, end), ...); }, running_);
  }

 private:
  Time start_;
  decltype(start_hazards(std::declval<Scope>())) running_;
  Equilibrium equilibrium_;
  CoverageTally coverage_;
  double degree_hours_ = 0;
  double rh_hours_ = 0;
};

}  // namespace dewline::risk
