#include "core/base/time.hpp"

// When optimising, GCC 12 wrongly finds an uninitialised variable in date::from_stream.
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

#include <date/date.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "core/base/fast_format.hpp"
#include "core/base/text.hpp"

namespace dewline {
namespace {

using namespace std::chrono_literals;

// date::parse also takes forms that RFC 3339 forbids, such as 2026-3-1 or an offset of +01:75, so the shape is checked
// first. A digit in `shape` is the highest that may stand in its place, and `+` is either sign.
bool has_shape(std::string_view text, std::string_view shape) {
  const auto fits = [](char c, char model) {
    return is_digit(model) ? is_digit(c) && c <= model : c == model || (model == '+' && c == '-');
  };
  return std::ranges::equal(text, shape, fits) && !text.starts_with("0000");
}

// Rewrites RFC 3339's other spellings as 2026-03-01T12:00:00+00:00, with no fraction or leap second.
std::string normalize_rfc3339(std::string_view written) {
  constexpr std::size_t seconds_end = 19;
  std::string text = to_upper(written);
  if (text.size() <= seconds_end) return text;
  if (text[10] == ' ') text[10] = 'T';
  if (text.compare(seconds_end - 2, 2, "60") == 0) text.replace(seconds_end - 2, 2, "59");
  if (text[seconds_end] == '.' && is_digit(text[seconds_end + 1])) {
    text.erase(seconds_end, text.find_first_not_of("0123456789", seconds_end + 1) - seconds_end);
  }
  if (text.ends_with('Z')) text.replace(text.size() - 1, 1, "+00:00");
  return text;
}

std::optional<Time> if_in_bounds(Time time) {
  if (time < earliest_time || time > latest_time) return std::nullopt;
  return time;
}

}  // namespace

std::optional<std::chrono::sys_days> parse_date(std::string_view text) {
  if (!has_shape(text, "9999-19-39")) return std::nullopt;
  std::istringstream stream{std::string{text}};
  date::sys_days day;
  if (!date::from_stream(stream, "%F", day)) return std::nullopt;
  return day;
}

std::optional<Time> parse_rfc3339(std::string_view text) {
  std::istringstream stream{normalize_rfc3339(text)};
  if (!has_shape(stream.view(), "9999-19-39T29:59:59+29:59")) return std::nullopt;
  Time time;
  std::chrono::minutes offset{};
  if (!(stream >> date::parse("%FT%T%Ez", time, offset)) || std::chrono::abs(offset) >= 24h) return std::nullopt;
  return if_in_bounds(time);
}

std::optional<Time> time_from_unix_number(double number) {
  const double seconds = std::floor(std::abs(number) >= 1e11 ? number / 1000 : number);
  if (!(std::abs(seconds) < 1e12)) return std::nullopt;  // NaN lands here too
  return if_in_bounds(from_unix(static_cast<std::int64_t>(seconds)));
}

std::optional<Time> parse_time(std::string_view text) {
  if (const auto time = parse_rfc3339(text)) return time;
  if (const auto date = parse_date(text)) return *date;
  if (const auto number = parse_number(text)) return time_from_unix_number(*number);
  return std::nullopt;
}

std::optional<Seconds> parse_duration(std::string_view text) {
  if (text.empty()) return std::nullopt;
  Seconds unit{};
  switch (text.back()) {
    case 's': unit = 1s; break;
    case 'm': unit = 1min; break;
    case 'h': unit = 1h; break;
    case 'd': unit = std::chrono::days{1}; break;
    case 'w': unit = std::chrono::weeks{1}; break;
    default: return std::nullopt;
  }
  const auto count = parse_integer(text.substr(0, text.size() - 1));
  if (!count || *count <= 0 || *count > std::chrono::years{100} / unit) return std::nullopt;
  return *count * unit;
}

std::string format_rfc3339(Time time, Seconds utc_offset) {
  std::string text(max_formatted_bytes, 0);
  return {text.data(), format_rfc3339_to(text.data(), time, utc_offset)};
}

}  // namespace dewline
