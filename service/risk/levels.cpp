#include "service/risk/levels.hpp"

#include <algorithm>

#include "service/risk/risk.hpp"
#include "service/series/space_history.hpp"

namespace dewline::service {
namespace {

using risk::Level;

std::optional<Level> if_known(Level level) { return level == Level::unknown ? std::nullopt : std::optional{level}; }

// As in risk::worst_level, light and guidelines count only when they are known.
Levels levels_in(const risk::Report& report) {
  std::optional<Level> guidelines;
  for (const risk::Compliance& compliance : report.guidelines) {
    guidelines = std::max(guidelines, if_known(compliance.level));
  }
  return {{report.mold.level, report.corrosion.level, report.condensation.level, report.chemical.level,
           report.mechanical.level, if_known(report.light.level), guidelines}};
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
}

Level Levels::worst() const {
  return std::max(parts.front().value_or(Level::unknown), std::ranges::max(parts).value_or(Level::good));
}

void write_fields(json::Writer& out, const Levels& levels) {
  out.field("level", name_of(levels.worst())).key("levels").object([&] {
    for (std::size_t i = 0; i < levels.parts.size(); ++i) {
      out.field(level_parts[i], name_of(levels.parts[i].value_or(Level::unknown)));
    }
  });
}

AssessmentInput assessment_input(const storage::Snapshot& snapshot, const Subject& subject, TimeRange asked, Time now) {
  const TimeRange range = risk_range(snapshot, *subject.history, asked, now);
  const bool measures_air = !subject.key.space || measures_its_air(snapshot, *subject.key.space, range);
  AssessmentInput made{options_for(snapshot, subject, range), {{subject.judged_history, {}, range, measures_air}}};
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
    if (!part.empty()) made.series.push_back({history, placement.period, part, placement.period.to >= range.to});
  }
  return made;
}

Levels judge(const storage::Snapshot& snapshot, const AssessmentInput& judged, Time now) {
  Levels levels;
  for (const AssessmentInput::Series& series : judged.series) {
    const Levels its_own = levels_in(assess(snapshot, *series.history, series.range, now, judged.options));
    levels.add(series.counts_if_unknown ? its_own : only_known(its_own));
  }
  return levels;
}

Levels all_unknown() { return levels_in({}); }

}  // namespace dewline::service
