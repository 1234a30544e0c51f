#include "core/risk/series.hpp"

#include <algorithm>
#include <utility>

#include "core/risk/hazard_tallies.hpp"
#include "core/risk/model_run.hpp"

namespace dewline::risk {
namespace {

// The figures of one step alone.
class StepTally {
 public:
  void add(const AirStretch& stretch, const Sensitivity& sensitivity) {
    const Air air = stretch.air;
    const Air surface = stretch.at_surface;
    const double isopleth_pct = lowest_isopleth_pct(surface.temperature, sensitivity.substrate()).value_or(100);
    const double hours = stretch.hours;
    hours_ += hours;
    degree_hours_ += hours * air.temperature.value;
    rh_hours_ += hours * air.rh.value;
    surface_rh_hours_ += hours * surface.rh.value;
    isopleth_hours_ += hours * std::min(isopleth_pct, 100.0);
    hours_per_index_ += hours / preservation_index_years(stretch.inside);
    hours_per_multiplier_ += hours / lifetime_multiplier(air, sensitivity.activation_energy_kj_mol);
    condensation_.add(stretch);
    emc_pct_ = stretch.emc_pct;
  }

  bool empty() const { return hours_ == 0; }

  void write(Point& point) const {
    point.covered_hours = hours_;
    point.temperature_c = degree_hours_ / hours_;
    point.rh_pct = rh_hours_ / hours_;
    point.surface_rh_pct = surface_rh_hours_ / hours_;
    point.isopleth_rh_pct = isopleth_hours_ / hours_;
    point.min_margin_c = condensation_.least_margin_k();
    point.preservation_index_years = hours_ / hours_per_index_;
    point.lifetime_multiplier = hours_ / hours_per_multiplier_;
    point.emc_pct = emc_pct_;
  }

 private:
  double hours_ = 0;
  double degree_hours_ = 0;
  double rh_hours_ = 0;
  double surface_rh_hours_ = 0;
  double isopleth_hours_ = 0;
  double hours_per_index_ = 0;
  double hours_per_multiplier_ = 0;
  double emc_pct_ = 0;
  Condensation::Tally condensation_;
};

void write_totals(Point& point, const Report& so_far) {
  point.vtt_index = so_far.mold.vtt_index;
  point.risk_factor = so_far.mold.risk_factor;
  point.twpi_years = so_far.chemical.twpi_years;
  point.dimensional_change_pct = so_far.mechanical.dimensional_change_pct;
  point.wet_hours = so_far.corrosion.wet_hours;
  point.condensation_hours = so_far.condensation.hours;
  std::ranges::transform(so_far.corrosion.critical_rh, point.hours_above_critical_rh.begin(),
                         &CriticalRhHours::hours_above);
}

}  // namespace

class SeriesBuilder::Pass {
 public:
  Pass(const Outset& outset, TimeRange range, Time now, Seconds step, const Options& options)
      : series_{range, step},
        options_(options),
        run_(outset, range, now, options),
        sensitivity_(options.sensitivity()),
        totals_(options) {}

  void add(const HeldReading& reading) {
    run_.add(reading, [this](const ModelStretch& stretch) { take(stretch); });
  }

  Series finish() {
    run_.advance_to(series_.range.to, [this](const ModelStretch& stretch) { take(stretch); });
    close_step();
    return std::move(series_);
  }

 private:
  void take(const ModelStretch& stretch) {
    if (stretch.air == nullptr && stretch.light == nullptr) return;
    for (TimeRange left = stretch.measured.time.within(series_.range); !left.empty(); left.from = step_end_) {
      if (left.from >= step_end_) open_step(left.from);
      stretch.visit_part({left.from, step_end_}, [this](const ModelStretch& part) { add_to_step(part); });
    }
  }

  void add_to_step(const ModelStretch& part) {
    totals_.add(part);
    if (part.air != nullptr) step_.add(*part.air, sensitivity_);
    if (const auto lux = part.measured.climate.lux)
      series_.points.back().lux_hours = lux_hours_ += *lux * to_hours(part.measured.length());
  }

  void open_step(Time time) {
    close_step();
    const Time start = time - (time - series_.range.from) % series_.step;
    series_.points.push_back({start});
    step_end_ = start + series_.step;
  }

  void close_step() {
    if (step_.empty()) return;
    step_.write(series_.points.back());
    Report so_far;
    totals_.write(so_far, options_, {series_.range.from, step_end_});
    write_totals(series_.points.back(), so_far);
    step_ = {};
  }

  Series series_;
  Options options_;
  ModelRun run_;
  Sensitivity sensitivity_;
  HazardTallies totals_;
  double lux_hours_ = 0;
  StepTally step_;
  Time step_end_ = earliest_time;
};

Result<SeriesBuilder> SeriesBuilder::create(const Outset& outset, TimeRange range, Time now, Seconds step,
                                            const Options& options) {
  const Seconds elapsed = std::min(range.to, now) - range.from;
  const Seconds least_step = std::max(Seconds{1}, (elapsed + Seconds{most_steps - 1}) / most_steps);
  if (step < least_step)
    return invalid("That step gives more than {} points. Make it at least {} seconds, or shorten the period.",
                   most_steps, least_step.count());
  return SeriesBuilder{std::make_unique<Pass>(outset, range, now, step, options)};
}

SeriesBuilder::SeriesBuilder(std::unique_ptr<Pass> pass) : pass_(std::move(pass)) {}
SeriesBuilder::SeriesBuilder(SeriesBuilder&&) noexcept = default;
SeriesBuilder& SeriesBuilder::operator=(SeriesBuilder&&) noexcept = default;
SeriesBuilder::~SeriesBuilder() = default;

void SeriesBuilder::add(const HeldReading& reading) { pass_->add(reading); }
Series SeriesBuilder::finish() { return pass_->finish(); }

}  // namespace dewline::risk
