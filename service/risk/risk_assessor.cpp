#include "service/risk/risk_assessor.hpp"

#include <algorithm>
#include <utility>

#include "service/risk/level_finder.hpp"
#include "service/risk/risk.hpp"
#include "service/site/guidelines.hpp"

namespace dewline::service {
namespace {

using storage::Snapshot;

struct ResolvedQuery {
  Subject subject;
  TimeRange range;
  risk::Options options;
  JudgedSeries series;
};

Result<ResolvedQuery> resolve(Context& context, const Snapshot& snapshot, const RiskQuery& query, Time now) {
  const auto subject = find_subject(snapshot, query.subject.kind, query.subject.id);
  if (!subject) return pass_on(subject);
  const TimeRange range = risk_range(snapshot, *subject->history, query.range, now);
  auto options = query.overrides.applied_to(options_for(snapshot, *subject, range));
  if (!options) return pass_on(options);
  hide_others_loans(snapshot, query.reader, options->guidelines);
  if (query.guideline) {
    auto guidelines = find_guidelines(snapshot, *query.guideline);
    if (!guidelines) return invalid("guideline: {}", guidelines.error().message);
    options->guidelines = std::move(*guidelines);
  }
  Context* keeper = query.overrides == risk::Overrides{} ? &context : nullptr;
  return ResolvedQuery{*subject, range, std::move(*options), judged_series_of(*subject, keeper)};
}

// The verdicts on a space's own series must not reassure while another sensor in it shows worse.
void mark_worse_overall(risk::Report& report, const Levels& overall, bool has_other_settings) {
  const auto mark = [&](risk::Verdict& own, std::optional<risk::Level> level) {
    const risk::Level counted = own.sets_level ? own.level : risk::Level::ok;
    if (level > counted) own.worse_overall = risk::OverallLevel{*level, has_other_settings};
  };
  const auto verdicts =
      risk::map_hazards(report, [](const risk::HazardInfo& /*info*/, risk::Verdict& own) { return &own; });
  for (std::size_t at = 0; at < verdicts.size(); ++at) mark(*verdicts[at], overall.parts[at]);

  const auto accounts_for_it = [&](const risk::Compliance& own) {
    return own.sets_level && own.level != risk::Level::unknown && own.level >= overall.guidelines();
  };
  if (std::ranges::any_of(report.guidelines, accounts_for_it)) return;
  for (risk::Compliance& own : report.guidelines) {
    if (own.sets_level) mark(own, overall.guidelines());
  }
}

// The shortest of these that gives a chart no more points than it can show.
Seconds default_step(Seconds length) {
  using namespace std::chrono_literals;
  constexpr int most_points = 1000;
  for (const Seconds step : {1h, 6h, 24h}) {
    if (length <= step * most_points) return step;
  }
  return std::chrono::ceil<std::chrono::weeks>(length / most_points);
}

}  // namespace

Result<AssessedRisk> RiskAssessor::assess(const RiskQuery& query) const {
  const Time now = context_.now();
  return context_.database.read([&](const Snapshot& snapshot) -> Result<AssessedRisk> {
    const auto resolved = resolve(context_, snapshot, query, now);
    if (!resolved) return pass_on(resolved);
    const auto& [subject, range, options, judged] = *resolved;
    AssessedRisk assessed{service::assess(snapshot, judged, range, now, options, &recent_air_)};
    assessed.doubts = Comparisons{context_, snapshot}.doubts_on(subject.key, range);
    if (subject.key.space) {
      const storage::Space space = storage::spaces::find(snapshot, *subject.key.space).value();
      LevelFinder levels{context_, snapshot, query.range, now, LevelFinder::Lag::none, query.reader};
      levels.prepare_for(space);
      assessed.overall = levels.of(space);
      mark_worse_overall(assessed.report, *assessed.overall, query.guideline || query.overrides != risk::Overrides{});
    }
    return assessed;
  });
}

Result<risk::Series> RiskAssessor::series(const RiskQuery& query, std::optional<Seconds> step,
                                          const risk::WhatIfInput& change) const {
  const Time now = context_.now();
  return context_.database.read([&](const Snapshot& snapshot) -> Result<risk::Series> {
    const auto resolved = resolve(context_, snapshot, query, now);
    if (!resolved) return pass_on(resolved);
    const auto& [subject, range, options, judged] = *resolved;
    const auto changed = change.applied_to(options);
    if (!changed) return pass_on(changed);
    const Seconds elapsed = std::min(range.to, now) - range.from;
    return risk_series(snapshot, changed->what_if.changes_anything() ? judged_series_of(subject) : judged, range, now,
                       step.value_or(default_step(elapsed)), *changed);
  });
}

Result<WhatIfComparison> RiskAssessor::what_if(const RiskQuery& query, const risk::WhatIfInput& change) const {
  const Time now = context_.now();
  return context_.database.read([&](const Snapshot& snapshot) -> Result<WhatIfComparison> {
    const auto resolved = resolve(context_, snapshot, query, now);
    if (!resolved) return pass_on(resolved);
    const auto& [subject, range, options, judged] = *resolved;
    const auto changed = change.applied_to(options);
    if (!changed) return pass_on(changed);
    if (!change.warmer_by && !change.hold_rh_pct.any())
      return invalid("Say what would be different: give `warmer_by`, `hold_rh_min` or `hold_rh_max`.");
    return WhatIfComparison{service::assess(snapshot, judged, range, now, options),
                            service::assess(snapshot, judged_series_of(subject), range, now, *changed)};
  });
}

}  // namespace dewline::service
