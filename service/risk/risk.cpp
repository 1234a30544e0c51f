#include "service/risk/risk.hpp"

#include <algorithm>

#include "core/risk/compliance.hpp"
#include "service/collection/light_dose.hpp"
#include "service/risk/band_months.hpp"
#include "service/risk/month_ends.hpp"
#include "service/risk/recent_air.hpp"
#include "service/site/guidelines.hpp"
#include "service/site/spaces.hpp"
#include "storage/collection/objects.hpp"

namespace dewline::service {
namespace {

// The newest reading counts, even when it is from this very second or from a clock that is a little ahead.
Time end_of_knowledge(const storage::Snapshot& snapshot, const History& history, TimeRange range, Time now) {
  const auto newest =
      history.measured().page(snapshot, range.within({now, latest_time}), 1, storage::Order::newest_first);
  return newest.empty() ? now : newest[0].time + Seconds{1};
}

std::optional<storage::SpaceKey> space_of(const storage::Snapshot& snapshot, storage::SubjectKey subject,
                                          TimeRange range) {
  if (subject.object) {
    const auto stays = storage::locations::stays_of(snapshot, *subject.object, range);
    return stays.empty() ? std::nullopt : std::optional{stays.back().space};
  }
  if (!subject.sensor) return subject.space;
  const auto home = home_of(snapshot, *subject.sensor, range);
  if (!home || home->role == storage::Placement::Role::outdoor) return std::nullopt;
  return home->space;
}

void add_settings_of(storage::SpaceKey space, const storage::Snapshot& snapshot, risk::Options& options) {
  const auto lineage = storage::spaces::lineage(snapshot, space);
  options.light_budget_lux_hours = lineage.front().light_budget_lux_hours;
  options.what_if.temperature_factor = lineage.front().temperature_factor.value_or(options.what_if.temperature_factor);
  for (const storage::Space& around : lineage) {
    if (options.materials.empty()) options.materials = risk::parse_materials(around.materials).value();
  }
  const auto with_use = std::ranges::find_if(lineage, [](const storage::Space& one) { return one.use.has_value(); });
  if (with_use != lineage.end()) options.use = risk::parse_use(*with_use->use).value();
}

// An object's budget is spent as its dose is: in gaps too, and at the pace of the space where it is.
void spend_as_its_dose(risk::Light& light, const storage::Snapshot& snapshot, const JudgedSeries& series, Time now,
                       const risk::Options& options) {
  if (!series.owner.object || !light.has_readings() || !light.budget_lux_hours) return;
  const TimeRange year = risk::LightDoses{}.at(light.period_end).year;
  const bool is_up_to_date =
      now >= light.period_end && year.contains(now) &&
      series.history->page(snapshot, {light.period_end, now}, 1, storage::Order::newest_first).empty();
  const risk::LightDose dose = light_of(snapshot, storage::objects::find(snapshot, *series.owner.object).value(),
                                        is_up_to_date ? now : light.period_end, light.budget_lux_hours)
                                   .dose;
  const auto runs_out_at = risk::budget_runs_out_at(dose, year);
  if (!runs_out_at && light.finding == risk::Light::Finding::ran_out) return;  // they differ by rounding alone
  light.budget_runs_out_at = runs_out_at;
  risk::settle(light, [&] {
    const bool has_run_out = runs_out_at && *runs_out_at <= dose.now;
    return has_run_out ? risk::Ruling<risk::Light::Finding>{risk::Level::risk, risk::Light::Finding::ran_out}
                       : light.judge(options);
  });
}

void add_guidelines(risk::Report& report, JudgedReadings& readings, const risk::Options& options,
                    RecentAir* recent_air) {
  const auto tally_of_band = [&](const risk::Guideline& guideline, TimeRange period) {
    return BandMonths{readings, guideline, report.range, options}.tally_of(period);
  };
  risk::GuidelineTally guidelines{report.range, readings.now(), options, tally_of_band};
  const TakeAir add = [&](const risk::History::Entry& entry) { guidelines.add_air(entry); };
  const TimeRange usual = guidelines.air_usually_needed();
  if (recent_air != nullptr && !options.what_if.changes_anything()) {
    recent_air->for_each(readings, usual, add);
  } else {
    for_each_air(readings, usual, options.what_if, add);
  }
  const TimeRange all = guidelines.readings_needed();
  const TimeRange spared{all.from - risk::longest_stretch, usual.from};
  if (!guidelines.had_enough() &&
      !extent_of(readings.snapshot(), *readings.series().history, spared.within({})).empty()) {
    guidelines = {report.range, readings.now(), options, tally_of_band};
    for_each_air(readings, all, options.what_if, add);
  }
  guidelines.finish(report);
}

}  // namespace

TimeRange risk_range(const storage::Snapshot& snapshot, const History& history, TimeRange asked, Time now) {
  if (asked.to == latest_time) {
    const auto newest = history.measured().page(snapshot, {}, 1, storage::Order::newest_first);
    asked.to = std::max(asked.from, newest.empty() ? now : newest[0].time + Seconds{1});
  }
  if (asked.from == earliest_time) asked.from = std::max(earliest_time, asked.to - std::chrono::days{365});
  return asked;
}

risk::Options options_for(const storage::Snapshot& snapshot, const Subject& subject, TimeRange range) {
  risk::Options options{.guidelines = guidelines_of(snapshot, subject.key, range)};
  const auto space = space_of(snapshot, subject.key, range);
  if (space) add_settings_of(*space, snapshot, options);
  if (subject.key.object) {
    const storage::Object object = storage::objects::find(snapshot, *subject.key.object).value();
    options.materials = risk::parse_materials(object.materials).value();
    options.light_budget_lux_hours = object.light_budget_lux_hours;
  }
  return options;
}

risk::Report assess(const storage::Snapshot& snapshot, const Subject& subject, TimeRange asked, Time now) {
  const TimeRange range = risk_range(snapshot, *subject.history, asked, now);
  return assess(snapshot, judged_series_of(subject), range, now, options_for(snapshot, subject, range));
}

risk::Report assess(const storage::Snapshot& snapshot, const JudgedSeries& series, TimeRange range, Time now,
                    const risk::Options& options, RecentAir* recent_air) {
  const Time end = end_of_knowledge(snapshot, *series.history, range, now);
  const TimeRange elapsed = range.within({.to = end});
  risk::Report report{.range = range};
  JudgedReadings readings{snapshot, series, end};
  MonthEnds{readings, options}.tallies_of(elapsed).write(report, options, elapsed);
  spend_as_its_dose(report.light, snapshot, series, now, options);
  add_guidelines(report, readings, options, recent_air);
  return report;
}

Result<risk::Series> risk_series(const storage::Snapshot& snapshot, const JudgedSeries& series, TimeRange range,
                                 Time now, Seconds step, const risk::Options& options) {
  const Time end = end_of_knowledge(snapshot, *series.history, range, now);
  JudgedReadings readings{snapshot, series, end};
  const risk::Outset outset = MonthEnds{readings, options}.outset_before(std::min(range.from, end));
  auto builder = risk::SeriesBuilder::create(outset, range, end, step, options);
  if (!builder) return pass_on(builder);
  readings.for_each({range.from - risk::model_warm_up, range.to}, [&](const HeldReading& one) { builder->add(one); });
  return builder->finish();
}

}  // namespace dewline::service
