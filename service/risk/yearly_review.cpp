#include "service/risk/yearly_review.hpp"

#include <algorithm>
#include <bit>
#include <set>

#include "core/base/varint.hpp"
#include "core/risk/timeline.hpp"
#include "core/series/step.hpp"
#include "service/diagnosis/comparisons.hpp"
#include "service/risk/level_finder.hpp"
#include "service/series/caching.hpp"
#include "service/site/guidelines.hpp"
#include "service/today/today.hpp"
#include "storage/db/survey.hpp"

namespace dewline::service {
namespace {

using risk::Grade;
using risk::Level;
using storage::Snapshot;
using storage::cache::Kind;
using Year = YearlyReview::Year;

// The parts of the cache that are not calendar years.
constexpr std::int64_t last_365_days = 0;
constexpr std::int64_t the_365_before = 1;

TimeRange range_of(std::chrono::year year, const TimeZone& zone) {
  const auto start_of = [&](std::chrono::year one) {
    return zone.to_utc(std::chrono::local_days{one / 1 / 1}).earlier;
  };
  return {start_of(year), start_of(year + std::chrono::years{1})};
}

// Readings after the range do not change it, so a year is worked out once. The models carry over all before it.
Fingerprint fingerprint_of(const Snapshot& snapshot, const AssessmentInput& judged, TimeRange range) {
  CacheDependencies dependencies = new_dependencies();
  for (const risk::Yardstick& yardstick : risk::yardsticks) dependencies.recipe.add(yardstick.name, yardstick.key);
  dependencies.recipe.add(range, service::fingerprint_of(judged.options));
  for (const AssessmentInput::Series& series : judged.series) {
    series.readings.history->add_to(dependencies);
    dependencies.recipe.add(series.range, series.counts_if_unknown);
  }
  return Fingerprint{}.add(dependencies.recipe, version_of(snapshot, dependencies).of({.to = range.to}));
}

Bytes pack(const Year& year) {
  Bytes bytes;
  put_unsigned(bytes, static_cast<std::uint64_t>(year.level));
  for (const Grade& grade : year.grades) {
    put_unsigned(bytes, static_cast<std::uint64_t>(grade.level));
    for (const bool flag : {grade.sets_level, grade.figure.has_value()}) put_unsigned(bytes, flag ? 1 : 0);
    for (const double figure : {grade.figure.value_or(0), grade.coverage_pct})
      put_unsigned(bytes, std::bit_cast<std::uint64_t>(figure));
  }
  return bytes;
}

Year unpack_year(TimeRange range, ByteView bytes) {
  VarintReader reader{bytes};
  Year year{range, static_cast<Level>(reader.next_unsigned())};
  for (Grade& grade : year.grades) {
    grade.level = static_cast<Level>(reader.next_unsigned());
    grade.sets_level = reader.next_unsigned() != 0;
    const bool has_figure = reader.next_unsigned() != 0;
    if (const auto figure = std::bit_cast<double>(reader.next_unsigned()); has_figure) grade.figure = figure;
    grade.coverage_pct = std::bit_cast<double>(reader.next_unsigned());
  }
  return year;
}

Year year_of(Context& context, const Snapshot& snapshot, const Caller& reader, const Subject& subject, TimeRange range,
             std::int64_t part) {
  AssessmentInput judged = assessment_input(snapshot, subject, range, context.now());
  if (hide_others_loans(snapshot, reader, judged.options.guidelines))
    return judge_year(context, snapshot, judged, range);
  const std::int64_t fingerprint = fingerprint_of(snapshot, judged, range).value();
  for (const auto& kept : storage::cache::get(snapshot, subject.key, Kind::years, part, part)) {
    if (kept.fingerprint == fingerprint) return unpack_year(range, kept.content);
  }
  const Year year = judge_year(context, snapshot, judged, range);
  keep_in_cache(context, subject.key, Kind::years, {part, fingerprint, pack(year)});
  return year;
}

std::pair<Year, Year> last_two_years(Context& context, const Snapshot& snapshot, const Caller& reader,
                                     const Subject& subject) {
  const auto day_around = [&](Time time) { return bucket_around(time, series::one_day, context.time_zone()); };
  Time end = day_around(context.now()).from;
  if (const TimeRange extent = extent_of(snapshot, *subject.history, {.to = end}); !extent.empty()) {
    end = day_around(extent.to - Seconds{1}).to;
  }
  const Time start = end - risk::one_year;
  return {year_of(context, snapshot, reader, subject, {start, end}, last_365_days),
          year_of(context, snapshot, reader, subject, {start - risk::one_year, start}, the_365_before)};
}

std::pair<Year, Year> calendar_years(Context& context, const Snapshot& snapshot, const Caller& reader,
                                     const Subject& subject, std::chrono::year year) {
  const auto of = [&](std::chrono::year one) {
    return year_of(context, snapshot, reader, subject, range_of(one, context.time_zone()), static_cast<int>(one));
  };
  return {of(year), of(year - std::chrono::years{1})};
}

// Lowest first: rooms with readings, the worst level, the most hazards at risk, and the most that have got worse.
auto order_of(const YearlyReview::Row& row) {
  int at_risk = 0;
  int worse = 0;
  for (std::size_t at = 0; at < risk::yardsticks.size(); ++at) {
    const Grade& grade = row.year.grades[at];
    if (grade.sets_level && grade.level == Level::risk) ++at_risk;
    if (change_between(row.before.grades[at], grade, risk::yardsticks[at]) == risk::Change::worse) ++worse;
  }
  const bool is_empty = std::ranges::none_of(row.year.grades, [](const Grade& one) { return one.coverage_pct > 0; });
  return std::tuple{is_empty, -static_cast<int>(row.year.level), -at_risk, -worse};
}

}  // namespace

Year judge_year(Context& context, const Snapshot& snapshot, const AssessmentInput& judged, TimeRange range,
                const OnReport& on_report) {
  std::vector<risk::Grades> of_series;
  const Levels levels = judge(context, snapshot, judged, context.now(), [&](const risk::Report& report) {
    if (on_report) on_report(report);
    of_series.push_back(grades_of(report, range));
  });
  Year year{range, levels.worst(), of_series.front()};
  for (std::size_t at = 0; at < year.grades.size(); ++at) {
    const auto has_the_level = [&](const risk::Grades& grades) { return grades[at].level == levels.parts[at]; };
    if (const auto found = std::ranges::find_if(of_series, has_the_level); found != of_series.end()) {
      year.grades[at] = (*found)[at];
    }
  }
  return year;
}

Result<YearlyReview::Listing> YearlyReview::list(const Caller& caller, std::optional<std::chrono::year> year) const {
  const Time now = context_.now();
  if (year && range_of(*year, context_.time_zone()).to > now) return invalid("year: It must be a year that is over.");
  Listing listing{.standing = today_.standing(caller)};
  storage::survey(context_.database, [&](const Snapshot& snapshot) {
    for (Room& room : rooms_of(snapshot, caller, now)) {
      if (!caller.sees_throughout(room.subject.id, {})) continue;  // it compares whole years
      const auto [last, before] = year ? calendar_years(context_, snapshot, caller, room.subject, *year)
                                       : last_two_years(context_, snapshot, caller, room.subject);
      const bool has_drift = Comparisons{context_, snapshot}.has_doubts_on(room.subject.key, last.range);
      listing.rows.push_back({std::move(room), last, before, has_drift});
    }
  });
  std::ranges::stable_sort(listing.rows, {}, order_of);
  return listing;
}

std::unique_ptr<TimedJob> start_preparing_review(Context& context) {
  return std::make_unique<TimedJob>(
      "Preparing the yearly review", std::chrono::hours{1}, [&context](const std::stop_token& stop) {
        std::set<std::pair<SubjectKind, std::string>> rooms;
        storage::survey(context.database, [&](const Snapshot& snapshot) {
          for (const Room& room : rooms_of(snapshot, {}, context.now()))
            rooms.emplace(room.subject.kind, room.subject.id);
        });
        for_each_subject(context, stop, [&](const Snapshot& snapshot, const Subject& subject) {
          if (!rooms.contains({subject.kind, subject.id})) return;
          const TimeRange year = last_two_years(context, snapshot, {}, subject).first.range;
          Comparisons{context, snapshot}.has_doubts_on(subject.key, year);
        });
        return Result<>{};
      });
}

}  // namespace dewline::service
