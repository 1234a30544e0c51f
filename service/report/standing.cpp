#include "service/report/standing.hpp"

#include <algorithm>
#include <utility>

#include "service/diagnosis/comparisons.hpp"
#include "service/report/leaks.hpp"
#include "service/risk/yearly_review.hpp"
#include "service/site/guidelines.hpp"

namespace dewline::service::report {
namespace {

using risk::Change;
using risk::Level;
using storage::Snapshot;

constexpr std::size_t guidelines_row = risk::hazards.size();
constexpr Seconds longest_year = std::chrono::days{367};  // also when its first day is taken whole

Time a_year_before(Time time, const TimeZone& zone) {
  const LocalTime local = zone.to_local(time);
  const auto midnight = std::chrono::floor<std::chrono::days>(local);
  // 29 February rolls over into March.
  const std::chrono::local_days day{std::chrono::year_month_day{midnight} - std::chrono::years{1}};
  return std::max(earliest_time, zone.to_utc(day + (local - midnight)).earlier);
}

void add_concerns(std::vector<Concern>& concerns, const risk::Report& report) {
  const auto add = [&](const risk::Verdict& verdict, Concern concern) {
    const bool is_new = std::ranges::count(concerns, concern.yardstick, &Concern::yardstick) == 0;
    if (is_new && verdict.sets_level && verdict.level == Level::risk) concerns.push_back(std::move(concern));
  };
  for (const risk::HazardText& text : hazards_in_order(report)) {
    const auto* row = std::ranges::find(risk::hazards, text.hazard.name, &risk::HazardInfo::name);
    add(text.verdict, {static_cast<std::size_t>(row - risk::hazards.begin()), text.summary, text.advice});
  }
  std::vector<risk::Compliance> least_met_first = report.guidelines;
  std::ranges::sort(least_met_first, {}, &risk::Compliance::all_rules_pct);
  for (const risk::Compliance& one : least_met_first)
    add(one, {guidelines_row, risk::summary_of(one), risk::advice_on(one)});
}

// A leak sensor's or a light meter's readings do not count.
std::optional<Time> silent_since(const Snapshot& snapshot, const History& history, TimeRange range) {
  const Time recently = range.to - std::min<Seconds>(std::chrono::days{14}, (range.to - range.from) / 4);
  for (TimeRange left = range; !left.empty();) {
    const auto page = history.page(snapshot, left, 100, storage::Order::newest_first);
    const auto last = std::ranges::find_if(page, [](const auto& one) { return one.values.has(Quantity::rh); });
    if (last != page.end()) return last->holds_until < recently ? std::optional{last->time} : std::nullopt;
    left.to = page.empty() ? left.from : page.back().time;
  }
  return std::nullopt;
}

}  // namespace

Standing::State Standing::state() const {
  if (level == Level::risk || !leaks.empty()) return State::at_risk;
  if (level == Level::unknown || silent_since || coverage.period_pct < risk::comparable_coverage_pct)
    return State::doubtful;
  return level == Level::ok ? State::moderate : State::good;
}

bool Standing::is_at_risk_of(std::size_t yardstick) const {
  return std::ranges::count(concerns, yardstick, &Concern::yardstick) > 0;
}

std::optional<Change> Standing::change(std::size_t yardstick) const {
  if (!latest.at(yardstick).sets_level) return std::nullopt;
  return change_between(before.at(yardstick), latest.at(yardstick), risk::yardsticks.at(yardstick));
}

std::optional<Change> Standing::change() const {
  std::vector<std::optional<Change>> all;
  all.reserve(risk::yardsticks.size());
  for (std::size_t at = 0; at < risk::yardsticks.size(); ++at) all.push_back(change(at));
  for (const Change one : {Change::worse, Change::better, Change::same}) {
    if (std::ranges::count(all, one) > 0) return one;
  }
  return std::nullopt;
}

Comparison comparison_for(TimeRange range, const TimeZone& zone) {
  if (range.to - range.from > longest_year) range.from = a_year_before(range.to, zone);
  return {range, {a_year_before(range.from, zone), a_year_before(range.to, zone)}};
}

Standing standing_of(Context& context, const Snapshot& snapshot, const Subject& space, const Brief& brief) {
  const auto year_of = [&](TimeRange range, const OnReport& on_report = {}) {
    AssessmentInput input = assessment_input(snapshot, space, range, brief.now);
    hide_others_loans(snapshot, brief.reader, input.options.guidelines);
    if (!brief.guidelines.empty()) input.options.guidelines = brief.guidelines;
    return judge_year(context, snapshot, input, range, on_report);
  };
  const Comparison compared = comparison_for(brief.range, brief.zone);
  Standing standing{.name = space.name,
                    .leaks = leaks_at(snapshot, space.key, brief.range),
                    .silent_since = silent_since(snapshot, *space.judged_history, brief.range),
                    .has_drift = Comparisons{context, snapshot}.has_doubts_on(space.key, brief.range)};
  if (!compared.before.empty() && brief.reader.sees_throughout(space.id, compared.before))
    standing.before = year_of(compared.before).grades;

  bool is_own_series = true;  // which comes first
  const YearlyReview::Year year = year_of(brief.range, [&](const risk::Report& report) {
    add_concerns(standing.concerns, report);
    if (!std::exchange(is_own_series, false)) return;
    standing.coverage = report.coverage;
    standing.mean_temperature_c = report.mean_temperature_c;
    standing.mean_rh_pct = report.mean_rh_pct;
  });
  standing.level = year.level;
  standing.grades = year.grades;
  standing.latest = compared.latest == brief.range ? year.grades : year_of(compared.latest).grades;
  return standing;
}

}  // namespace dewline::service::report
