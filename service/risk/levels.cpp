#include "service/risk/levels.hpp"

#include <algorithm>

#include "core/json/json.hpp"
#include "service/risk/risk.hpp"
#include "service/series/space_history.hpp"

namespace dewline::service {
namespace {

using risk::Level;

std::optional<Level> if_known(Level level) { return level == Level::unknown ? std::nullopt : std::optional{level}; }

// As in risk::worst_level, guidelines count only when they are known.
Levels levels_in(const risk::Report& report) {
  Levels levels;
  std::ranges::copy(risk::levels_of(report), levels.parts.begin());
  levels.uncounted = risk::map_hazards(report, [](const risk::HazardInfo& /*info*/, const risk::Verdict& verdict) {
    return verdict.sets_level ? std::nullopt : if_known(verdict.level);
  });
  for (const risk::Compliance& compliance : report.guidelines) {
    levels.parts.back() = std::max(levels.guidelines(), if_known(compliance.level));
  }
  return levels;
}

Levels only_known(Levels levels) {
  for (auto& part : levels.parts) part = if_known(part.value_or(Level::unknown));
  return levels;
}

bool claims_any(const storage::Placement& placement, std::initializer_list<Quantity> wanted) {
  return std::ranges::find_first_of(wanted, claims_of(placement)) != wanted.end();
}

bool measures_its_air(const storage::Snapshot& snapshot, storage::SpaceKey space, TimeRange range) {
  return std::ranges::any_of(storage::placements::in_space(snapshot, space, range), [](const auto& placement) {
    return claims_any(placement, {Quantity::temperature, Quantity::rh});
  });
}

}  // namespace

void Levels::add(const Levels& other) {
  for (std::size_t i = 0; i < parts.size(); ++i) parts[i] = std::max(parts[i], other.parts[i]);
  for (std::size_t i = 0; i < uncounted.size(); ++i) uncounted[i] = std::max(uncounted[i], other.uncounted[i]);
  freshness = std::max(freshness, other.freshness);
  if (other.coverage && (!coverage || other.coverage->period_pct < coverage->period_pct)) coverage = other.coverage;
}

std::vector<std::string_view> Levels::not_counted() const {
  std::vector<std::string_view> names;
  for (std::size_t at = 0; at < uncounted.size(); ++at) {
    if (uncounted[at] && !parts[at]) names.push_back(risk::hazards[at].name);
  }
  return names;
}

bool Levels::includes_air() const {
  static_assert(!risk::hazards.front().is_optional);
  return parts.front().has_value();
}

Level Levels::worst() const {
  const Level of_parts = std::ranges::max(parts).value_or(Level::unknown);
  return includes_air() ? of_parts : risk::worst_of(of_parts, Level::unknown);
}

void to_json(Json& json, const Levels& levels) {
  const auto name = [](std::optional<Level> part) { return name_of(part.value_or(Level::unknown)); };
  for (std::size_t at = 0; at < risk::hazards.size(); ++at)
    json[risk::hazards[at].name] = name(levels.parts[at] ? levels.parts[at] : levels.uncounted[at]);
  json["guidelines"] = name(levels.guidelines());
}

AssessmentInput assessment_input(const storage::Snapshot& snapshot, const Subject& subject, TimeRange asked, Time now) {
  const TimeRange range = risk_range(snapshot, *subject.history, asked, now);
  const bool measures_air = !subject.key.space || measures_its_air(snapshot, *subject.key.space, range);
  AssessmentInput made{options_for(snapshot, subject, range), {{judged_series_of(subject), {}, range, measures_air}}};
  made.options.comparisons = false;
  made.options.most_excursions = 0;
  if (!subject.key.space) return made;

  const storage::Space space = storage::spaces::find(snapshot, *subject.key.space).value();
  for (const auto& [placement, history] : secondary_series(snapshot, space)) {
    using enum Quantity;
    if (!claims_any(placement, {temperature, rh, surface_temperature, lux, uv})) continue;
    // It may have gone on after the space's own series stopped.
    const TimeRange until_its_newest = risk_range(snapshot, *history, asked, now);
    const TimeRange part = placement.period.within({range.from, std::max(range.to, until_its_newest.to)});
    if (!part.empty())
      made.series.push_back(
          {{history, subject.key, placement.id}, placement.period, part, placement.period.to >= range.to});
  }
  return made;
}

Levels judge(Context& context, const storage::Snapshot& snapshot, const AssessmentInput& judged, Time now,
             const std::function<void(const risk::Report&)>& on_report) {
  Levels levels;
  for (const AssessmentInput::Series& series : judged.series) {
    JudgedSeries readings = series.readings;
    readings.keeper = &context;
    const risk::Report report = assess(snapshot, readings, series.range, now, judged.options);
    if (on_report) on_report(report);
    if (readings.placement_id == 0 && report.coverage.hours > 0) levels.coverage = report.coverage;
    const Levels its_own = levels_in(report);
    levels.add(series.counts_if_unknown ? its_own : only_known(its_own));
  }
  return levels;
}

Levels all_unknown() { return levels_in({}); }

}  // namespace dewline::service
