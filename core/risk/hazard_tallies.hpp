// The tally of every hazard over a span of time. The calls are resolved when compiling, as they are made for each
// reading.
#pragma once

#include <tuple>
#include <utility>

#include "core/risk/report.hpp"

namespace dewline::risk {

template <class Hazard>
class RunningHazard {
 public:
  RunningHazard(const HazardRow<Hazard>& row, const Options& options) : member_(row.member), tally_(options) {}

  template <class AnyStretch>
  void add(const AnyStretch& stretch) {
    if constexpr (requires { tally_.add(stretch); }) tally_.add(stretch);
  }
  void merge(const RunningHazard& later) { tally_.merge(later.tally_); }
  void serialize(auto& archive) { archive(tally_); }

  void write(Report& report, const Options& options, TimeRange elapsed) const {
    Hazard& hazard = report.*member_;
    hazard.coverage = report.coverage;
    tally_.write(hazard, elapsed);
    settle(hazard, [&] { return hazard.judge(options); });
  }

 private:
  Hazard Report::*member_;
  Hazard::Tally tally_;
};

inline auto start_hazards(const Options& options) {
  return std::apply([&](const auto&... row) { return std::tuple{RunningHazard{row, options}...}; }, hazard_table);
}

class HazardTallies {
 public:
  explicit HazardTallies(const Options& options) : running_(start_hazards(options)) {}

  void add(const ModelStretch& stretch) {
    const Climate& climate = stretch.measured.climate;
    add_to_each(stretch.measured);
    if (climate.temperature_c || climate.rh_pct) coverage_.expect_from(stretch.measured.time.from);
    if (stretch.light != nullptr) add_to_each(*stretch.light);
    if (stretch.air == nullptr) return;
    coverage_.add(stretch.air->time);
    degree_hours_ += stretch.air->air.temperature.value * stretch.air->hours;
    rh_hours_ += stretch.air->air.rh.value * stretch.air->hours;
    add_to_each(*stretch.air);
  }

  // Adds the span that follows.
  void merge(const HazardTallies& later) {
    coverage_.merge(later.coverage_);
    degree_hours_ += later.degree_hours_;
    rh_hours_ += later.rh_hours_;
    std::apply([&]<class... Each>(Each&... hazard) { (hazard.merge(std::get<Each>(later.running_)), ...); }, running_);
  }

  void serialize(auto& archive) {
    archive(coverage_, degree_hours_, rh_hours_);
    std::apply(archive, running_);
  }

  // The coverage, the means and every hazard. `elapsed` is the period, as far as it has happened.
  void write(Report& report, const Options& options, TimeRange elapsed) const {
    report.coverage = coverage_.of(elapsed);
    if (report.coverage.hours > 0) {
      report.mean_temperature_c = degree_hours_ / report.coverage.hours;
      report.mean_rh_pct = rh_hours_ / report.coverage.hours;
    }
    std::apply([&](const auto&... hazard) { (hazard.write(report, options, elapsed), ...); }, running_);
  }

 private:
  template <class AnyStretch>
  void add_to_each(const AnyStretch& stretch) {
    std::apply([&](auto&... hazard) { (hazard.add(stretch), ...); }, running_);
  }

  decltype(start_hazards(std::declval<const Options&>())) running_;
  CoverageTally coverage_;
  double degree_hours_ = 0;
  double rh_hours_ = 0;
};

}  // namespace dewline::risk
