#include "core/risk/compliance.hpp"

#include <algorithm>
#include <utility>

#include "core/risk/guideline_verdicts.hpp"
#include "core/risk/historical_band.hpp"
#include "core/risk/set_point.hpp"

namespace dewline::risk {
namespace {

constexpr double nearly_a_year_hours = 330 * 24;

bool needs_history(const Guideline& guideline) {
  return guideline.method != Method::band || guideline.max_annual_mean_temperature_c;
}

// Calls `visit(entry, stretch)` for each entry that is at least partly in the period, with that part.
template <class Visit>
void replay(const History& history, TimeRange period, Visit visit) {
  for (const History::Entry& entry : history.entries())
    if (const TimeRange stretch = entry.time.within(period); !stretch.empty()) visit(entry, stretch);
}

SlidingMean year_until(const History& history, Time end) {
  SlidingMean year(history);
  year.move_to({end - one_year, end});
  return year;
}

void judge_set_points(const History& history, const AppliedGuideline& applied, RuleTally& tally) {
  SetPoints set_points(history);
  const Guideline& type = applied.guideline;
  replay(history, applied.period, [&](const History::Entry& entry, TimeRange stretch) {
    set_points.move_to(entry.time.from);
    tally.add(stretch, {entry.temperature_c, entry.rh_pct}, {set_points.temperature_c(type), set_points.rh_pct(type)});
  });
}

void judge_historical_band(const History& history, TimeRange period, const Limits& fluctuations, RuleTally& tally) {
  SlidingMean month(history);
  replay(history, period, [&](const History::Entry& entry, TimeRange stretch) {
    month.centre_on(entry.time.from, one_month);
    tally.add(stretch, {entry.temperature_c, entry.rh_pct},
              {Limits{}, historical_band_pct(month.rh_pct(), fluctuations)});
  });
}

struct AshraeType {
  explicit AshraeType(std::string_view letters)
      : name(letters),
        guideline(find_guideline(fmt::format("ashrae-{}", letters)).value()),
        temperature(Leeway::of_temperature(guideline)),
        rh(Leeway::of_rh(guideline)) {}

  bool is_met_by(const History::Entry& entry, const SetPoints& set_points) const {
    const Band& band = guideline.band;
    if (guideline.method == Method::band)
      return band.temperature_c.contain(entry.temperature_c) && band.rh_pct.contain(entry.rh_pct);
    return set_points.temperature_c(temperature).contain(entry.temperature_c) &&
           set_points.rh_pct(rh).contain(entry.rh_pct);
  }

  std::string_view name;
  Guideline guideline;
  Leeway temperature;
  Leeway rh;
  Seconds met{};
};

Ashrae ashrae_shares(const History& history, TimeRange period) {
  std::array types{AshraeType{"AA"}, AshraeType{"A1"}, AshraeType{"A2"},
                   AshraeType{"B"},  AshraeType{"C"},  AshraeType{"D"}};
  Seconds covered{};
  SetPoints set_points(history);
  replay(history, period, [&](const History::Entry& entry, TimeRange stretch) {
    set_points.move_to(entry.time.from);
    covered += stretch.to - stretch.from;
    for (AshraeType& type : types)
      if (type.is_met_by(entry, set_points)) type.met += stretch.to - stretch.from;
  });

  Ashrae ashrae{.provisional = year_until(history, period.to).hours() < nearly_a_year_hours};
  for (const AshraeType& type : types)
    ashrae.types.push_back(
        {type.name, covered > Seconds{} ? Figure{share_pct(type.met, to_hours(covered))} : Figure{}});
  return ashrae;
}

// A name is a key in the JSON, and a space may return to a guideline that it had before.
std::string unused_name(const std::string& wanted, const std::vector<Compliance>& taken) {
  std::string name = wanted;
  for (int number = 2; std::ranges::find(taken, name, &Compliance::name) != taken.end(); ++number)
    name = fmt::format("{}-{}", wanted, number);
  return name;
}

}  // namespace

GuidelineTally::GuidelineTally(TimeRange range, Time now, const Options& options, TallyOfBand tally_of_band)
    : range_(range),
      timeline_(range, now, options.what_if),
      tally_of_band_(std::move(tally_of_band)),
      most_excursions_(options.most_excursions),
      finds_ashrae_type_(options.comparisons),
      for_comparison_(options.comparisons && options.guidelines.empty()),
      keeps_history_(finds_ashrae_type_) {
  std::vector<AppliedGuideline> wanted = options.guidelines;
  if (for_comparison_) wanted.push_back({find_guideline("bizot").value()});
  for (AppliedGuideline& applied : wanted) {
    applied.period = applied.period.within(range);
    if (applied.period.empty() && !for_comparison_) continue;
    keeps_history_ = keeps_history_ || needs_history(applied.guideline);
    Check& check = checks_.emplace_back(Check{std::move(applied)});
    if (check.applied.guideline.method == Method::band && !tally_of_band_)
      check.pass.emplace(check.applied.guideline, check.applied.period, range, now, options);
  }
}

TimeRange GuidelineTally::readings_needed() const {
  if (keeps_history_) return range_to_feed(range_);
  if (checks_.empty() || tally_of_band_) return {range_.to, range_.to};
  return TimeRange{range_.from - band_warm_up, range_.to}.within({});
}

TimeRange GuidelineTally::air_usually_needed() const {
  constexpr Seconds margin = 7 * one_day;  // for holds, and for short gaps at either end
  if (!keeps_history_) return readings_needed();
  return readings_needed().within({.from = first_time_used(timeline_.elapsed().to) - margin});
}

bool GuidelineTally::had_enough() const {
  if (air_usually_needed() == readings_needed()) return true;
  return !history_.entries().empty() &&
         history_.extent().from + longest_stretch <= first_time_used(history_.extent().to);
}

// By any mean or percentile, if the history reaches back that far.
Time GuidelineTally::first_time_used(Time end_of_history) const {
  Time first = std::min(range_.from - longest_stretch - one_year / 2,
                        std::min(end_of_history, timeline_.elapsed().to) - one_year);
  for (const Check& check : checks_) {
    if (check.applied.guideline.method == Method::historical) return earliest_time;
    if (needs_history(check.applied.guideline)) first = std::min(first, check.applied.period.to - one_year);
  }
  return first;
}

void GuidelineTally::add(const HeldReading& reading) {
  timeline_.add(reading, [this](const Stretch& stretch) { remember(stretch); });
  for (Check& check : checks_) {
    if (check.pass) check.pass->add(reading);
  }
}

void GuidelineTally::add_air(const History::Entry& entry) {
  const auto crosses = [&](Time time) { return entry.time.from < time && time < entry.time.to; };
  if (!crosses(range_.from) && !crosses(range_.to)) {
    history_.add(entry);
    return;
  }
  for (const TimeRange side : {TimeRange{.to = range_.from}, range_, TimeRange{.from = range_.to}}) {
    if (const TimeRange time = entry.time.within(side); !time.empty())
      history_.add({time, entry.temperature_c, entry.rh_pct});
  }
}

void GuidelineTally::remember(const Stretch& stretch) {
  const Climate& climate = stretch.climate;
  if (keeps_history_ && climate.temperature_c && climate.rh_pct)
    history_.add(stretch.time, {Celsius{*climate.temperature_c}, PercentRh{*climate.rh_pct}});
}

RuleTally GuidelineTally::tally_of(Check& check, Compliance& compliance, Time end) const {
  const AppliedGuideline& applied = check.applied;
  if (applied.guideline.method == Method::band)
    return check.pass ? check.pass->take_until(end) : tally_of_band_(applied.guideline, {applied.period.from, end});
  RuleTally tally{most_excursions_};
  if (applied.guideline.method == Method::set_point) {
    judge_set_points(history_, applied, tally);
    return tally;
  }
  compliance.fluctuations_pct = usual_fluctuations_pct(history_, end);
  if (compliance.fluctuations_pct->any())
    judge_historical_band(history_, applied.period, *compliance.fluctuations_pct, tally);
  return tally;
}

Compliance GuidelineTally::conclude(Check& check, Time end) const {
  const Guideline& guideline = check.applied.guideline;
  const TimeRange period = check.applied.period;
  Compliance compliance;
  compliance.guideline = guideline.name;
  compliance.title = guideline.title;
  compliance.period = period;
  compliance.sets_level = !for_comparison_;
  end = std::min(end, period.to);

  if (needs_history(guideline)) {
    const SlidingMean year = year_until(history_, end);
    compliance.provisional = year.hours() < nearly_a_year_hours;
    compliance.max_annual_mean_temperature_c = guideline.max_annual_mean_temperature_c;
    if (!compliance.provisional) compliance.annual_mean_temperature_c = year.temperature_c();
  }
  tally_of(check, compliance, end).finish(compliance, {period.from, end});
  return compliance;
}

void GuidelineTally::finish(Report& report) {
  timeline_.finish([this](const Stretch& stretch) { remember(stretch); });
  const Time end = timeline_.elapsed().to;
  for (Check& check : checks_) {
    const AppliedGuideline& applied = check.applied;
    if (applied.period.from >= end && !for_comparison_) continue;  // such as a loan that is yet to come
    Compliance compliance = conclude(check, end);
    compliance.name = unused_name(applied.name.empty() ? applied.guideline.name : applied.name, report.guidelines);
    report.guidelines.push_back(std::move(compliance));
  }
  if (finds_ashrae_type_) report.ashrae = ashrae_shares(history_, {range_.from, end});
  judge_guidelines(report);
}

}  // namespace dewline::risk
