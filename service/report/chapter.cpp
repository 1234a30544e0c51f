#include "service/report/chapter.hpp"

#include <algorithm>
#include <utility>

#include "core/base/month.hpp"
#include "core/risk/historical_band.hpp"
#include "core/risk/set_point.hpp"
#include "service/diagnosis/drift.hpp"
#include "service/report/leaks.hpp"
#include "service/report/wording.hpp"
#include "service/risk/risk.hpp"
#include "service/series/space_history.hpp"
#include "service/site/annotations.hpp"
#include "service/site/guidelines.hpp"
#include "service/weather/site_weather.hpp"
#include "storage/collection/objects.hpp"

namespace dewline::service::report {
namespace {

using storage::Annotation;
using storage::Snapshot;

Seconds chart_step_of(TimeRange range) { return std::max<Seconds>((range.to - range.from) / 300, Seconds{60}); }

std::vector<LimitsInForce> fixed_limits(const risk::Guideline& guideline, TimeRange left) {
  std::vector<LimitsInForce> limits;
  while (!left.empty()) {
    const auto [band, until] = guideline.band_at(left.from);
    limits.push_back({left.within({.to = until}), band->temperature_c, band->rh_pct});
    left.from = until;
  }
  return limits;
}

std::vector<LimitsInForce> moving_limits(const Judgement& judged, const risk::History& air, Seconds step) {
  const auto& fluctuations = judged.compliance.fluctuations_pct;
  if (fluctuations && !fluctuations->any()) return {};
  std::vector<LimitsInForce> limits;
  risk::SetPoints set_points{air};
  risk::SlidingMean month{air};
  for (const risk::History::Entry& entry : air.entries()) {
    const TimeRange time = entry.time.within(judged.compliance.period);
    if (time.empty()) continue;
    if (!limits.empty() && time.from < limits.back().time.from + step) {
      limits.back().time.to = time.to;
    } else if (fluctuations) {
      month.centre_on(entry.time.from, risk::one_month);
      limits.push_back({time, {}, risk::historical_band_pct(month.rh_pct(), *fluctuations)});
    } else {
      set_points.move_to(entry.time.from);
      limits.push_back({time, set_points.temperature_c(judged.guideline), set_points.rh_pct(judged.guideline)});
    }
  }
  return limits;
}

// The space's own guidelines, then its loans. The compliances are in the order of the guidelines that have begun.
std::vector<Judgement> judgements_of(const Snapshot& snapshot, const Subject& subject, const Brief& brief,
                                     const risk::Options& options, std::vector<risk::Compliance> compliances) {
  std::vector<Judgement> judgements;
  auto applied = options.guidelines.begin();
  for (risk::Compliance& compliance : compliances) {
    applied = std::find_if(applied, options.guidelines.end(), [&](const risk::AppliedGuideline& one) {
      return one.guideline.name == compliance.guideline && one.period.within(brief.range) == compliance.period;
    });
    const risk::AppliedGuideline its = applied != options.guidelines.end()
                                           ? *applied++
                                           : risk::AppliedGuideline{risk::find_guideline(compliance.guideline).value()};
    Judgement judged{std::move(compliance), its.guideline, its.name};
    judged.limits = its.guideline.method == risk::Method::band
                        ? fixed_limits(its.guideline, judged.compliance.period)
                        : moving_limits(judged, air_around(snapshot, *subject.judged_history, brief.range, brief.now),
                                        chart_step_of(brief.range));
    const auto is_loan = [](const Judgement& one) { return !one.loan.empty(); };
    const auto before = is_loan(judged) ? judgements.end() : std::ranges::find_if(judgements, is_loan);
    judgements.insert(before, std::move(judged));
  }
  return judgements;
}

Trace mold_index_of(const Snapshot& snapshot, const Subject& subject, const Brief& brief,
                    const risk::Options& options) {
  const Seconds step = chart_step_of(brief.range);
  const auto series = risk_series(snapshot, judged_series_of(subject), brief.range, brief.now, step, options).value();
  Trace trace;
  for (const risk::Point& point : series.points) {
    if (!point.vtt_index) continue;
    const bool follows_gap = trace.empty() || trace.back().time.to < point.time;
    trace.push_back({brief.range.within({point.time, point.time + step}), {}, follows_gap});
    trace.back().values.add(*point.vtt_index, step);
  }
  return trace;
}

void add_secondary_findings(Chapter& chapter, const Snapshot& snapshot, const storage::Space& space, const Brief& brief,
                            risk::Options options) {
  options.comparisons = false;
  options.most_excursions = 0;
  for (const SecondarySeries& secondary : secondary_series(snapshot, space)) {
    if (!overlap(secondary.placement.period, brief.range)) continue;
    const risk::Report other =
        assess(snapshot, {secondary.judged_history, {.space = space.key}, secondary.placement.id}, brief.range,
               brief.now, options);
    const std::string sensor = storage::sensors::find(snapshot, secondary.placement.sensor).value().display_name();
    for (const risk::HazardText& found : hazards_in_order(other)) {
      const auto is_known = [&](const risk::HazardText& own) {
        return own.hazard.name == found.hazard.name && own.verdict.level == risk::Level::risk;
      };
      if (found.verdict.sets_level && found.verdict.level == risk::Level::risk &&
          std::ranges::none_of(chapter.hazards, is_known))
        chapter.secondary_findings.push_back({sensor, found.summary});
    }
    for (const risk::Compliance& compliance : other.guidelines) {
      const auto is_known = [&](const Judgement& judged) {
        return judged.compliance.name == compliance.name && judged.compliance.level >= compliance.level;
      };
      if (compliance.level == risk::Level::unknown || std::ranges::any_of(chapter.judgements, is_known)) continue;
      chapter.secondary_findings.push_back(
          {sensor, fmt::format("{}: {}", compliance.title, risk::summary_of(compliance))});
    }
  }
}

void add_wall_sources(Chapter& chapter, const Snapshot& snapshot, const storage::Space& space, TimeRange during) {
  if (!space.temperature_factor) return;
  chapter.estimates_wall = true;
  const auto site = weather_serving(snapshot, space.key);
  if (!site) return;
  const auto months = storage::weather::months(snapshot, site->space);
  for (const storage::weather::Month& month : *months) {
    if (overlap(month_around(month.starts_at), during)) chapter.weather_sources.insert(month.source);
  }
}

void add_exclusions(Chapter& chapter, const Snapshot& snapshot, const Caller& reader, const Subject& of,
                    TimeRange during, const std::string& sensor_name) {
  for (const Annotation& one : annotations_of(snapshot, reader, of, Annotation::Kind::exclusion, during)) {
    const TimeRange period = one.period.within(during);
    chapter.exclusions.push_back({period, one.text, sensor_name, record_of(snapshot, *of.history, period, {}).whole});
  }
}

void add_notes(Chapter& chapter, const Snapshot& snapshot, const Caller& reader, const Subject& of, TimeRange during) {
  for (Annotation& note : annotations_of(snapshot, reader, of, Annotation::Kind::note, during)) {
    if (std::ranges::count(chapter.notes, note.id, &Annotation::id) == 0) chapter.notes.push_back(std::move(note));
  }
}

void add_instrument(Chapter& chapter, const Snapshot& snapshot, const Caller& reader, storage::SensorKey key,
                    const std::optional<storage::Placement>& placement) {
  Instrument instrument{storage::sensors::find(snapshot, key).value(), placement,
                        storage::calibrations::of_sensor(snapshot, key)};
  const TimeRange during = placement ? placement->period.within(chapter.range) : chapter.range;
  std::erase_if(instrument.calibrations, [&](const auto& one) { return !overlap(one.period, during); });
  if (!reader.is_staff() || !reader.sees_sensor(instrument.sensor.id)) {
    for (storage::Calibration& calibration : instrument.calibrations) calibration.note.reset();
  }
  if (placement && placement->role != storage::Placement::Role::outdoor) {
    const Subject sensor = subject_for(snapshot, instrument.sensor);
    add_exclusions(chapter, snapshot, reader, sensor, during, sensor.name);
    add_notes(chapter, snapshot, reader, sensor, during);
  }
  chapter.instruments.push_back(std::move(instrument));
}

void add_surroundings(Chapter& chapter, const Snapshot& snapshot, const Caller& reader,
                      const std::vector<storage::Space>& lineage) {
  for (std::size_t at = 1; at < lineage.size() && reader.sees(lineage[at].id); ++at) {
    chapter.within.insert(chapter.within.begin(), lineage[at].name);
    if (at <= chapter.depth) add_notes(chapter, snapshot, reader, subject_for(snapshot, lineage[at]), chapter.range);
  }
  for (const storage::Placement& one : storage::placements::in_space(snapshot, lineage.front().key, chapter.range)) {
    add_instrument(chapter, snapshot, reader, one.sensor, one);
  }
}

void add_own_records(Chapter& chapter, const Snapshot& snapshot, const Caller& reader, const Subject& of,
                     TimeRange during) {
  add_exclusions(chapter, snapshot, reader, of, during, "");
  add_notes(chapter, snapshot, reader, of, during);
  for (const TimeRange leak : leaks_at(snapshot, of.key, during))
    chapter.leaks.push_back(during.to < chapter.range.to ? leak.within(during) : leak);
}

// An object has the records and the sensors of each space, for the time that it was there.
void add_stays(Chapter& chapter, const Snapshot& snapshot, storage::ObjectKey object, Brief brief,
               const risk::Options& options) {
  const Caller& reader = brief.reader;
  for (const storage::Stay& stay : storage::locations::stays_of(snapshot, object, chapter.range)) {
    const TimeRange during = brief.range = stay.period.within(chapter.range);
    const storage::Space space = storage::spaces::find(snapshot, stay.space).value();
    chapter.stays.push_back({space.name, during});
    add_wall_sources(chapter, snapshot, space, during);
    add_own_records(chapter, snapshot, reader, subject_for(snapshot, space), during);
    add_secondary_findings(chapter, snapshot, space, brief, options);
    for (storage::Placement placement : storage::placements::in_space(snapshot, stay.space, during)) {
      placement.period = placement.period.within(during);
      add_instrument(chapter, snapshot, reader, placement.sensor, placement);
    }
  }
}

void account_for_missing_time(Chapter& chapter) {
  Periods exclusions;
  for (const Exclusion& exclusion : chapter.exclusions) exclusions.push_back(exclusion.period);
  exclusions = merged(std::move(exclusions));
  for (const TimeRange missing : gaps_between(chapter.record.covered, chapter.range)) {
    const Periods gaps = gaps_between(exclusions, missing);
    const Periods excluded = gaps_between(gaps, missing);
    chapter.gaps.insert(chapter.gaps.end(), gaps.begin(), gaps.end());
    chapter.excluded.insert(chapter.excluded.end(), excluded.begin(), excluded.end());
  }
}

}  // namespace

std::string Judgement::title() const {
  const std::string& own = guideline.title.empty() ? guideline.name : guideline.title;
  return loan.empty() ? own : fmt::format("Loan “{}”: {}", loan, own);
}

double Chapter::coverage_pct(TimeRange part) const {
  return part.empty() ? 0 : 100 * (to_hours(time_within(record.covered, part)) / to_hours(part.to - part.from));
}

Chapter chapter_on(const Snapshot& snapshot, const Subject& subject, const Brief& brief, std::size_t depth) {
  risk::Options options = options_for(snapshot, subject, brief.range);
  hide_others_loans(snapshot, brief.reader, options.guidelines);
  if (!brief.guidelines.empty()) options.guidelines = brief.guidelines;
  options.most_excursions = SIZE_MAX / 4;
  Chapter chapter{.name = subject.name,
                  .depth = depth,
                  .range = brief.range,
                  .materials = options.materials,
                  .record = record_of(snapshot, *subject.judged_history, brief.range, brief.zone),
                  .risk = assess(snapshot, judged_series_of(subject), brief.range, brief.now, options)};
  chapter.hazards = hazards_in_order(chapter.risk);
  std::erase_if(chapter.hazards, [](const risk::HazardText& text) { return !text.is_shown(); });
  chapter.judgements = judgements_of(snapshot, subject, brief, options, std::exchange(chapter.risk.guidelines, {}));
  if (chapter.risk.mold.vtt_index_max >= 0.1) chapter.mold_index = mold_index_of(snapshot, subject, brief, options);
  if (subject.key.object) {
    add_stays(chapter, snapshot, *subject.key.object, brief, options);
  } else {
    add_own_records(chapter, snapshot, brief.reader, subject, brief.range);
  }
  if (subject.key.space) {
    const auto lineage = storage::spaces::lineage(snapshot, *subject.key.space);
    add_wall_sources(chapter, snapshot, lineage.front(), brief.range);
    add_surroundings(chapter, snapshot, brief.reader, lineage);
    add_secondary_findings(chapter, snapshot, lineage.front(), brief, options);
  } else if (subject.key.sensor) {
    add_instrument(chapter, snapshot, brief.reader, *subject.key.sensor, {});
  }
  std::ranges::sort(chapter.notes, {}, [](const Annotation& note) { return note.period.from; });
  std::ranges::sort(chapter.exclusions, {}, [](const Exclusion& one) { return one.period.from; });
  account_for_missing_time(chapter);
  return chapter;
}

void add_caveats(Chapter& chapter, Context& context, const Snapshot& snapshot, const Subject& subject,
                 const Caller& reader, const Wording& words) {
  for (const SensorAgreement& doubt : Comparisons{context, snapshot}.doubts_on(subject.key, chapter.range)) {
    chapter.caveats.push_back(caveat_of(doubt, reader, words.units, words.zone).text);
  }
}

std::vector<risk::HazardText> hazards_in_order(const risk::Report& report) {
  const auto all = risk::describe_hazards(report);
  std::vector<risk::HazardText> texts{all.begin(), all.end()};
  std::ranges::stable_sort(texts, {}, [](const risk::HazardText& text) { return text.hazard.place_in_pdf; });
  return texts;
}

}  // namespace dewline::service::report
