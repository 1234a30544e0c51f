#include "core/base/time.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/fast_format.hpp"
#include "core/base/text.hpp"

namespace dewline {
namespace {

using namespace std::chrono_literals;

// The number in exactly `count` digits at `at`.
std::optional<int> digits(std::string_view text, std::size_t at, std::size_t count) {
  if (text.size() < at + count) return std::nullopt;
  int number = 0;
  for (const char c : text.substr(at, count)) {
    if (!is_digit(c)) return std::nullopt;
    number = number * 10 + (c - '0');
  }
  return number;
}

// hh:mm
std::optional<Seconds> parse_hours_and_minutes(std::string_view text) {
  const auto hours = digits(text, 0, 2);
  const auto minutes = digits(text, 3, 2);
  if (!hours || !minutes || text[2] != ':' || *hours > 23 || *minutes > 59) return std::nullopt;
  return std::chrono::hours{*hours} + std::chrono::minutes{*minutes};
}

std::optional<Seconds> parse_offset(std::string_view text) {
  if (text == "Z" || text == "z") return 0s;
  if (text.size() != 6 || (text[0] != '+' && text[0] != '-')) return std::nullopt;
  const auto size = parse_hours_and_minutes(text.substr(1));
  if (!size) return std::nullopt;
  return text[0] == '-' ? -*size : *size;
}

std::optional<Time> if_in_bounds(Time time) {
  if (time < earliest_time || time > latest_time) return std::nullopt;
  return time;
}

}  // namespace

std::optional<std::chrono::sys_days> parse_date(std::string_view text) {
  if (text.size() != 10 || text[4] != '-' || text[7] != '-') return std::nullopt;
  const auto year = digits(text, 0, 4);
  const auto month = digits(text, 5, 2);
  const auto day = digits(text, 8, 2);
  if (!year || !month || !day || *year == 0) return std::nullopt;
  const auto date = std::chrono::year{*year} / *month / *day;
  if (!date.ok()) return std::nullopt;
  return date;
}

std::optional<Time> parse_rfc3339(std::string_view text) {
  if (text.size() < 20 || (text[10] != 'T' && text[10] != 't' && text[10] != ' ') || text[16] != ':') {
    return std::nullopt;
  }
  std::string_view rest = text.substr(19);
  if (rest.starts_with('.')) {
    const std::size_t end = rest.find_first_not_of("0123456789", 1);
    if (end == 1 || end == std::string_view::npos) return std::nullopt;
    rest.remove_prefix(end);
  }
  const auto date = parse_date(text.substr(0, 10));
  const auto minute = parse_hours_and_minutes(text.substr(11));
  const auto second = digits(text, 17, 2);
  const auto offset = parse_offset(rest);
  if (!date || !minute || !second || *second > 60 || !offset) return std::nullopt;
  return if_in_bounds(*date + *minute + Seconds{std::min(*second, 59)} - *offset);  // :60 is a leap second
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
