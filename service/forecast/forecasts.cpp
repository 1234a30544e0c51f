#include "service/forecast/forecasts.hpp"

#include <cmath>

#include "core/risk/compliance.hpp"
#include "core/sensor/clocks.hpp"
#include "service/forecast/issuing.hpp"
#include "service/risk/month_ends.hpp"
#include "service/risk/risk.hpp"
#include "service/series/periods.hpp"

namespace dewline::service {
namespace {

using namespace std::chrono_literals;
using forecast::Hour;
using storage::Snapshot;

HeldReading expected_reading(const Hour& hour) {
  HeldReading reading{{hour.time}, hour.time + 1h};
  reading.values.set(Quantity::temperature, hour.temperature_c.expected);
  reading.values.set(Quantity::rh, hour.rh_pct.expected);
  if (hour.surface_c) reading.values.set(Quantity::surface_temperature, hour.surface_c->expected);
  return reading;
}

// The models run through the readings up to now, and on through the expected hours. Light is not forecast.
risk::Report risk_of(Context& context, const Snapshot& snapshot, const Subject& space, std::span<const Hour> hours,
                     TimeRange week, Time now) {
  risk::Options options = options_for(snapshot, space, week);
  options.comparisons = false;
  const JudgedSeries series = judged_series_of(space, &context);
  JudgedReadings readings{snapshot, series, now};
  risk::HazardPass hazards{MonthEnds{readings, options}.outset_before(now), week, week.to, options};
  risk::GuidelineTally guidelines{week, week.to, options};
  const auto take = [&](const HeldReading& reading) {
    hazards.add(reading);
    guidelines.add(reading);
  };
  const Time from = std::min(now - risk::model_warm_up, guidelines.readings_needed().from);
  for_each_reading(snapshot, *series.history, up_to(now).within({from, week.from}), [&](HeldReading reading) {
    reading.holds_until = std::min(reading.holds_until, week.from);
    take(reading);
  });
  for (const Hour& hour : hours) take(expected_reading(hour));

  risk::Report report{.range = week};
  hazards.take_until(week.to).write(report, options, week);
  guidelines.finish(report);
  return report;
}

std::optional<std::vector<forecast::AiringTime>> airing_of(const Context& context, const Snapshot& snapshot,
                                                           const Subject& space, std::span<const Hour> hours,
                                                           Time now) {
  const storage::SpaceKey key = space.key.space.value();
  if (hours.empty() || storage::spaces::find(snapshot, key).value().kind == "case") return std::nullopt;
  const OutdoorHours outdoors = outdoor_hours_of(snapshot, key, {hours.front().time, hours.back().time}, now);
  if (!outdoors.weather || std::isnan(outdoors.vapor_pa.at(diagnosis::hours_in_day))) return std::nullopt;
  const risk::Options options = options_for(snapshot, space, moment(now));
  return forecast::best_airing(hours, outdoors.temperature_c, outdoors.vapor_pa,
                               risk::aim_of(options.guidelines, options.materials, now), context.time_zone());
}

}  // namespace

Result<SpaceForecast> Forecasts::of_space(std::string_view id) const {
  const Time now = context_.now();
  const Time first_hour = floor<std::chrono::hours>(now) + 1h;
  const TimeRange week{first_hour, first_hour + std::chrono::hours{forecast::horizon_hours}};
  return context_.database.read([&](const Snapshot& snapshot) {
    return find_subject(snapshot, SubjectKind::space, id).map([&](const Subject& space) {
      SpaceForecast found{current_outlook(context_, snapshot, space, now)};
      const std::vector<Hour>& hours = found.outlook.forecast.hours;
      found.risk = risk_of(context_, snapshot, space, hours, week, now);
      found.weather = weather_state_of(snapshot, space.key.space.value(), now);
      found.airing = airing_of(context_, snapshot, space, hours, now);
      return found;
    });
  });
}

}  // namespace dewline::service
