#include "core/risk/band_pass.hpp"

#include <algorithm>
#include <utility>

namespace dewline::risk {
namespace {

RuleTally::RuleLimits limits_of(const Band& band) {
  return {band.temperature_c, band.rh_pct, Limits{{}, band.max_temperature_swing_c}, Limits{{}, band.max_rh_swing_pct}};
}

bool limits_swing(const Guideline& guideline, std::optional<double> Band::*swing) {
  return guideline.band.*swing || std::ranges::any_of(guideline.seasons, [swing](const Season& season) {
           return (season.band.*swing).has_value();
         });
}

}  // namespace

BandPass::BandPass(const Guideline& guideline, TimeRange period, TimeRange range, Time now, const Options& options)
    : guideline_(guideline),
      period_(period),
      timeline_(range, now, options.what_if),
      most_excursions_(options.most_excursions),
      tally_(most_excursions_) {
  if (limits_swing(guideline, &Band::max_temperature_swing_c)) temperature_swing_.emplace(one_day);
  if (limits_swing(guideline, &Band::max_rh_swing_pct)) rh_swing_.emplace(one_day);
}

Time BandPass::settled_from(const Guideline& guideline, TimeRange range) {
  const bool has_swings =
      limits_swing(guideline, &Band::max_temperature_swing_c) || limits_swing(guideline, &Band::max_rh_swing_pct);
  return has_swings ? range.from + one_day + longest_stretch : range.from;
}

void BandPass::add(const HeldReading& reading) {
  timeline_.add(reading, [this](const Stretch& stretch) { take(stretch); });
}

// The stretch that is under way is ended in a copy, so that the swings do not see it cut.
RuleTally BandPass::take_until(Time time) {
  BandPass ending = *this;
  ending.timeline_.advance_to(time, [&](const Stretch& stretch) { ending.take(stretch); });
  ending.tally_.keep_longest();
  period_.from = time;
  tally_ = RuleTally{most_excursions_};
  return std::move(ending.tally_);
}

void BandPass::take(const Stretch& stretch) {
  const Climate& climate = stretch.climate;
  if (stretch.time.from < period_.from - longest_stretch - one_day || stretch.time.from >= period_.to) return;
  if (!climate.temperature_c && !climate.rh_pct) return;

  RuleTally::Values values{climate.temperature_c, climate.rh_pct};
  const auto set_swing = [&](Rule rule, std::optional<TrailingSwing>& window, const std::optional<double>& value) {
    if (window && value) values[static_cast<std::size_t>(rule)] = window->add(stretch.time.from, *value);
  };
  set_swing(Rule::temperature_swing, temperature_swing_, climate.temperature_c);
  set_swing(Rule::rh_swing, rh_swing_, climate.rh_pct);
  for (TimeRange left = stretch.time.within(period_); !left.empty(); left.from = limits_until_) {
    if (left.from >= limits_until_) {
      const auto [band, until] = guideline_.band_at(left.from);
      limits_ = limits_of(*band);
      limits_until_ = until;
    }
    tally_.add({left.from, std::min(left.to, limits_until_)}, values, limits_);
  }
}

}  // namespace dewline::risk
