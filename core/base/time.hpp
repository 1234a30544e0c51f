// Instants in whole UTC seconds, and their text forms. Nothing here reads a clock.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace dewline {

using Seconds = std::chrono::seconds;
using Time = std::chrono::sys_seconds;

constexpr Time from_unix(std::int64_t seconds) { return Time{Seconds{seconds}}; }
constexpr std::int64_t to_unix(Time time) { return time.time_since_epoch().count(); }
constexpr double to_hours(Seconds span) { return static_cast<double>(span.count()) / 3600; }

// Bounds of every time that we parse or store, far enough from overflow for any sum with a duration.
inline constexpr Time earliest_time = std::chrono::sys_days{std::chrono::year{1} / 1 / 1};
inline constexpr Time latest_time = std::chrono::sys_days{std::chrono::year{9999} / 12 / 31};

// `from` is inclusive and `to` exclusive. The default is all time.
struct TimeRange {
  Time from = earliest_time;
  Time to = latest_time;

  constexpr bool contains(Time time) const { return from <= time && time < to; }
  constexpr bool empty() const { return to <= from; }
  constexpr TimeRange within(TimeRange other) const {
    return {from < other.from ? other.from : from, other.to < to ? other.to : to};
  }
  bool operator==(const TimeRange&) const = default;
};

// RFC 3339, such as 2026-03-01T12:00:00.25+01:00. The fraction is dropped, and the offset is required.
std::optional<Time> parse_rfc3339(std::string_view text);

// A calendar date, 2026-03-01.
std::optional<std::chrono::sys_days> parse_date(std::string_view text);

// Unix seconds or milliseconds. From 1e11 on, which as seconds is the year 5138, the number is milliseconds.
std::optional<Time> time_from_unix_number(double number);

// RFC 3339, a date (midnight UTC), or Unix seconds or milliseconds.
std::optional<Time> parse_time(std::string_view text);

// A positive whole number and one of s, m, h, d or w, such as 15m. At most 100 years.
std::optional<Seconds> parse_duration(std::string_view text);

// 2026-03-01T12:00:00Z, or with an offset the same instant as 2026-03-01T13:00:00+01:00.
std::string format_rfc3339(Time time, Seconds utc_offset = {});

}  // namespace dewline
