// The width of a bucket, and where its edges fall.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "core/base/result.hpp"
#include "core/base/time_zone.hpp"

namespace dewline::series {

// Either a span or a number of calendar months.
struct Step {
  Seconds span{};
  int months = 0;
};

inline constexpr Step one_day{std::chrono::days{1}};
inline constexpr Step one_month{.months = 1};

// A duration such as 15m, 1h, 1d or 1w, or 1mo or 1y.
Result<Step> parse_step(std::string_view text);
std::string format_step(Step step);

// The finest round step that divides the range into at most `points` buckets.
Step step_for(TimeRange range, std::size_t points, const TimeZone& zone);

// Edges follow the zone's wall clock, so a day may have 23 or 25 hours. Weeks begin on Monday.
TimeRange bucket_around(Time time, Step step, const TimeZone& zone);

}  // namespace dewline::series
