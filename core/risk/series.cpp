#include "core/risk/series.hpp"

#include <algorithm>
#include <utility>

#include "core/risk/air_tally.hpp"

namespace dewline::risk {
namespace {

// The figures of one step alone.
class StepTally {
 public:
  void add(const Stretch& stretch, Air inside, const Sensitivity& sensitivity) {
    const Air air = *stretch.climate.air();
    const Air surface = *stretch.climate.at_surface();
    const double isopleth_pct = lowest_isopleth_pct(surface.temperature, sensitivity.substrate()).value_or(100);
    const double hours = to_hours(stretch.length());
    hours_ += hours;
    degree_hours_ += hours * air.temperature.value;
    rh_hours_ += hours * air.rh.value;
    surface_rh_hours_ += hours * surface.rh.value;
    isopleth_hours_ += hours * std::min(isopleth_pct, 100.0);
    hours_per_index_ += hours / preservation_index_years(inside);
    hours_per_multiplier_ += hours / lifetime_multiplier(air, sensitivity.activation_energy_kj_mol);
    condensation_.add(air, stretch.climate.surface_temperature_c, stretch.length());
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
  }

 private:
  double hours_ = 0;
  double degree_hours_ = 0;
  double rh_hours_ = 0;
  double surface_rh_hours_ = 0;
  double isopleth_hours_ = 0;
  double hours_per_index_ = 0;
  double hours_per_multiplier_ = 0;
  CondensationTally condensation_;
};

void write_totals(Point& point, const AirTally& tally, Time end) {
  Report so_far;
  tally.write(so_far, end);
  point.vtt_index = so_far.mold.vtt_index;
  point.emc_pct = emc_pct(tally.exposure().equilibrium());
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
  Pass(TimeRange range, Time now, Seconds step, const Options& options)
      : series_{range, step},
        timeline_(range, now, options.what_if),
        sensitivity_(options.sensitivity()),
        totals_(sensitivity_) {}

  void add(const HeldReading& reading) {
    timeline_.add(reading, [this](const Stretch& stretch) { take(stretch); });
  }

  Series finish() {
    timeline_.finish([this](const Stretch& stretch) { take(stretch); });
    close_step();
    return std::move(series_);
  }

 private:
  void take(const Stretch& stretch) {
    if (stretch.time.from < series_.range.from) totals_.warm_up(stretch, series_.range.from);
    if (!series_.range.contains(stretch.time.from) || (!stretch.climate.air() && !stretch.climate.lux)) return;
    for (Stretch part = stretch; part.time.from < stretch.time.to; part.time.from = part.time.to) {
      if (part.time.from >= step_end_) open_step(part.time.from);
      part.time.to = std::min(stretch.time.to, step_end_);
      totals_.add(part);
      if (part.climate.air()) step_.add(part, totals_.exposure().equilibrium(), sensitivity_);
      if (part.climate.lux) series_.points.back().lux_hours = lux_hours_ += *part.climate.lux * to_hours(part.length());
    }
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
    write_totals(series_.points.back(), totals_, step_end_);
    step_ = {};
  }

  Series series_;
  Timeline timeline_;
  Sensitivity sensitivity_;
  AirTally totals_;
  double lux_hours_ = 0;
  StepTally step_;
  Time step_end_ = earliest_time;
};

Result<SeriesBuilder> SeriesBuilder::create(TimeRange range, Time now, Seconds step, const Options& options) {
  const Seconds elapsed = std::min(range.to, now) - range.from;
  const Seconds least_step = std::max(Seconds{1}, (elapsed + Seconds{most_steps - 1}) / most_steps);
  if (step < least_step)
    return invalid("That step gives more than {} points. Make it at least {} seconds, or shorten the period.",
                   most_steps, least_step.count());
  return SeriesBuilder{std::make_unique<Pass>(range, now, step, options)};
}

SeriesBuilder::SeriesBuilder(std::unique_ptr<Pass> pass) : pass_(std::move(pass)) {}
SeriesBuilder::SeriesBuilder(SeriesBuilder&&) noexcept = default;
SeriesBuilder& SeriesBuilder::operator=(SeriesBuilder&&) noexcept = default;
SeriesBuilder::~SeriesBuilder() = default;

void SeriesBuilder::add(const HeldReading& reading) { pass_->add(reading); }
Series SeriesBuilder::finish() { return pass_->finish(); }

void write_fields(json::Writer& writer, const Series& series, psychro::UnitSystem units) {
  using json::Rounded;
  const psychro::Conversion temperature = psychro::conversion_for("temperature_c", units);
  const psychro::Conversion margin = psychro::conversion_for("min_margin_c", units);
  writer.field("from", series.range.from).field("to", series.range.to).field("step_s", series.step);
  writer.key("points").objects(series.points, [&](const Point& point) {
    writer.field("time", point.time)
        .field("covered_hours", Rounded{point.covered_hours, 2})
        .field(temperature.key, temperature.rounded(point.temperature_c, 2))
        .field("rh_pct", Rounded{point.rh_pct, 2})
        .field("surface_rh_pct", Rounded{point.surface_rh_pct, 2})
        .field("isopleth_rh_pct", Rounded{point.isopleth_rh_pct, 2})
        .field(margin.key, margin.rounded(point.min_margin_c, 2))
        .field("preservation_index_years", Rounded{point.preservation_index_years, 2})
        .field("lifetime_multiplier", Rounded{point.lifetime_multiplier, 4})
        .field("vtt_index", Rounded{point.vtt_index, 3})
        .field("emc_pct", Rounded{point.emc_pct, 2})
        .field("risk_factor", Rounded{point.risk_factor, 4})
        .field("twpi_years", Rounded{point.twpi_years, 2})
        .field("dimensional_change_pct", Rounded{point.dimensional_change_pct, 3})
        .field("wet_hours", Rounded{point.wet_hours, 2})
        .field("condensation_hours", Rounded{point.condensation_hours, 2})
        .field("lux_hours", Rounded{point.lux_hours, 1});
    writer.key("hours_above_critical_rh").object([&] {
      for (std::size_t at = 0; at < critical_rhs.size(); ++at)
        writer.field(critical_rhs[at].name, Rounded{point.hours_above_critical_rh[at], 2});
    });
  });
}

}  // namespace dewline::risk
