#include "core/series/step.hpp"

#include <array>

#include "core/base/text.hpp"

namespace dewline::series {
namespace {

using namespace std::chrono_literals;
using std::chrono::days;
using std::chrono::local_days;
using std::chrono::weeks;

constexpr int max_months = 120'000;  // spans every time that there is

constexpr std::array round_steps{
    Step{1s},      Step{10s},      Step{30s},      Step{1min},    Step{2min},    Step{5min},
    Step{10min},   Step{15min},    Step{30min},    Step{1h},      Step{2h},      Step{3h},
    Step{4h},      Step{6h},       Step{12h},      Step{days{1}}, Step{days{2}}, Step{days{3}},
    Step{days{4}}, Step{weeks{1}}, Step{weeks{2}}, Step{{}, 1},   Step{{}, 2},   Step{{}, 3},
    Step{{}, 6},   Step{{}, 12},   Step{{}, 24},   Step{{}, 60},  Step{{}, 120}, Step{{}, 1200},
};

Seconds past_multiple(Seconds elapsed, Seconds span) { return (elapsed % span + span) % span; }

std::int64_t month_number(LocalTime local) {
  const std::chrono::year_month_day date{std::chrono::floor<days>(local)};
  return std::int64_t{static_cast<int>(date.year())} * 12 + static_cast<unsigned>(date.month()) - 1;
}

LocalTime start_of_month(std::int64_t number) {
  return local_days{std::chrono::year{static_cast<int>(number / 12)} / static_cast<int>(number % 12 + 1) / 1};
}

std::int64_t count_buckets(TimeRange range, Step step, const TimeZone& zone) {
  const Time last = range.to - 1s;
  if (step.months > 0) {
    return month_number(zone.to_local(last)) / step.months - month_number(zone.to_local(range.from)) / step.months + 1;
  }
  // Rounded, because summer time makes some buckets an hour longer or shorter.
  const Seconds between_starts = bucket_around(last, step, zone).from - bucket_around(range.from, step, zone).from;
  return (between_starts + step.span / 2) / step.span + 1;
}

}  // namespace

Result<Step> parse_step(std::string_view text) {
  if (const auto span = parse_duration(text)) return Step{*span};
  for (const auto& [unit, months] : {std::pair{std::string_view{"mo"}, 1}, {"y", 12}}) {
    if (!text.ends_with(unit)) continue;
    const auto count = parse_integer(text.substr(0, text.size() - unit.size())).value_or(0);
    if (count > 0 && count <= max_months / months) return Step{{}, static_cast<int>(count) * months};
  }
  return invalid("{} is not a step such as 15m, 1h, 1d, 1w, 1mo or 1y.", quote(text));
}

std::string format_step(Step step) {
  if (step.months > 0)
    return step.months % 12 == 0 ? fmt::format("{}y", step.months / 12) : fmt::format("{}mo", step.months);
  for (const auto& [size, unit] : {std::pair{Seconds{weeks{1}}, 'w'}, {days{1}, 'd'}, {1h, 'h'}, {1min, 'm'}}) {
    if (step.span % size == 0s) return fmt::format("{}{}", step.span / size, unit);
  }
  return fmt::format("{}s", step.span.count());
}

Step step_for(TimeRange range, std::size_t points, const TimeZone& zone) {
  for (const Step step : round_steps) {
    if (range.empty() || std::cmp_less_equal(count_buckets(range, step, zone), points)) return step;
  }
  return {{}, max_months};
}

TimeRange bucket_around(Time time, Step step, const TimeZone& zone) {
  const LocalTime local = zone.to_local(time);
  const auto between = [&](LocalTime from, LocalTime to) {
    return TimeRange{zone.to_utc(from).earlier, zone.to_utc(to).earlier};
  };
  if (step.months > 0) {
    const std::int64_t first = month_number(local) / step.months * step.months;
    return between(start_of_month(first), start_of_month(first + step.months));
  }
  constexpr LocalTime a_monday = local_days{std::chrono::year{1970} / 1 / 5};
  const Seconds into_bucket = past_multiple(local - a_monday, step.span);
  // Short buckets keep their length, so the hour that repeats gives twice as many.
  if (step.span <= 1h) return {time - into_bucket, time - into_bucket + step.span};
  return between(local - into_bucket, local - into_bucket + step.span);
}

}  // namespace dewline::series
