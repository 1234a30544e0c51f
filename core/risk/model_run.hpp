// Runs the models that remember earlier readings, from the start of the record or from any checkpoint.
#pragma once

#include <algorithm>

#include "core/base/month.hpp"
#include "core/risk/equilibrium.hpp"
#include "core/risk/germination.hpp"
#include "core/risk/model_stretch.hpp"
#include "core/risk/moisture_content.hpp"
#include "core/risk/options.hpp"

namespace dewline::risk {

// What the models carry from one stretch into the next. Running means are not part of it: they are as large as the
// readings that they are made from, and so are made again.
struct ModelState {
  explicit ModelState(const Options& options) : vtt(options.sensitivity().vtt_class) {}

  VttIndex vtt;
  GerminationProgress germination;
  LightDoses light;
  Response response;

  void serialize(auto& archive) { archive(vtt, germination, light, response); }
};

// Where a run begins. No stretch may cross it, so it is the time of a reading, or the start of a UTC month or of all
// time.
struct Outset {
  Time time;
  ModelState state;

  static Outset of_record(const Options& options) { return {earliest_time, ModelState{options}}; }
};

// A run that begins in the month of its range needs the readings from this long before the range: the running means
// take 30 days, and a stretch and the reading behind it may each begin two days earlier.
inline constexpr Seconds model_warm_up = std::chrono::days{35};

// Gives `emit(const ModelStretch&)` each stretch that reaches into the range. The first may begin before it.
class ModelRun {
 public:
  ModelRun(const Outset& outset, TimeRange range, Time now, const Options& options)
      : timeline_({outset.time, range.to}, now, options.what_if),
        range_(range),
        state_(outset.state),
        yearly_lux_hours_(options.yearly_lux_hours()) {}

  template <class Emit>
  void add(const HeldReading& reading, Emit emit) {
    timeline_.add(reading, [&](const Stretch& stretch) { cut_at_months(stretch, emit); });
  }

  // Lets time pass with no new reading, but not past now.
  template <class Emit>
  void advance_to(Time time, Emit emit) {
    timeline_.advance_to(time, [&](const Stretch& stretch) { cut_at_months(stretch, emit); });
  }

  const ModelState& state() const { return state_; }
  // The part of the range that has happened.
  TimeRange elapsed() const { return {range_.from, timeline_.elapsed().to}; }

 private:
  // So that a run which begins at a month sees the same stretches as one which passes through it.
  template <class Emit>
  void cut_at_months(const Stretch& stretch, Emit& emit) {
    const Time end = std::min(stretch.time.to, range_.to);
    for (TimeRange time = stretch.time; time.from < end; time.from = time.to) {
      if (time.from >= month_ends_at_) month_ends_at_ = month_around(time.from).to;
      time.to = std::min(end, month_ends_at_);
      take({time, stretch.climate}, emit);
    }
  }

  template <class Emit>
  void take(const Stretch& stretch, Emit& emit) {
    const Climate& climate = stretch.climate;
    const bool is_in_range = stretch.time.to > range_.from;
    ModelStretch modelled{stretch, state_.vtt};
    if (climate.lux) {
      take_light(stretch.time, *climate.lux);
      modelled.light = &light_;
    }
    if (!climate.temperature_c || !climate.rh_pct) {
      if (is_in_range) emit(modelled);
      return;
    }
    const Air air{Celsius{*climate.temperature_c}, PercentRh{*climate.rh_pct}};
    if (!is_after_outset(stretch.time) && !is_for_daily_means(stretch.time)) {
      equilibrium_.add_rh(stretch.time, air.rh);
      return;
    }
    const Air surface = climate.surface_temperature_c ? moved_to(air, Celsius{*climate.surface_temperature_c}) : air;
    const double per_day = germination_per_day(surface);
    remember(stretch.time, air, surface, per_day);
    if (!is_in_range) return;
    const Air inside = equilibrium_.air();
    const AirStretch with_air{.time = stretch.time,
                              .hours = to_hours(stretch.length()),
                              .air = air,
                              .surface_temperature_c = climate.surface_temperature_c,
                              .at_surface = surface,
                              .inside = inside,
                              .emc_pct = emc_pct(inside),
                              .is_settled = equilibrium_.is_settled(),
                              .felt = state_.response.felt(),
                              .germination_per_day = per_day,
                              .vtt_index_before = modelled.vtt_before.value(),
                              .mold = {state_.vtt.value(), state_.germination.value(), recent_germination_.mean()}};
    modelled.air = &with_air;
    emit(modelled);
  }

  bool is_after_outset(TimeRange stretch) const { return stretch.from >= timeline_.range().from; }
  // With a day to spare. The range's first stretch may begin before it.
  bool is_for_daily_means(TimeRange stretch) const {
    return range_.from - stretch.from <= longest_stretch + 2 * one_day;
  }

  void remember(const TimeRange& stretch, Air air, Air surface, double germination_per_day) {
    if (is_after_outset(stretch)) {
      state_.vtt.expose(surface, to_hours(stretch.to - stretch.from));
      state_.germination.add(stretch, germination_per_day);
      state_.response.add(stretch, air.rh.value, followed_shares_);
    }
    if (is_for_daily_means(stretch)) {
      equilibrium_.add(stretch, air);
      recent_germination_.add(stretch, germination_per_day);
    } else {
      equilibrium_.add_rh(stretch, air.rh);
    }
  }

  void take_light(TimeRange stretch, double lux) {
    if (is_after_outset(stretch)) state_.light.add(stretch, lux, yearly_lux_hours_);
    recent_lux_.add(stretch, lux);
    if (stretch.to <= range_.from) return;
    light_ = {stretch.to, state_.light,
              recent_lux_.covered() < one_day ? std::nullopt : std::optional{recent_lux_.mean()}};
  }

  Timeline timeline_;
  TimeRange range_;
  ModelState state_;
  std::optional<double> yearly_lux_hours_;
  Time month_ends_at_ = earliest_time;
  FollowedShares followed_shares_;
  LightSoFar light_;
  Equilibrium equilibrium_;
  TrailingMean recent_germination_{one_day, 1e12};
  TrailingMean recent_lux_{one_month, 100};
};

}  // namespace dewline::risk
