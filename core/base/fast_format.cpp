#include "core/base/fast_format.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "core/base/text.hpp"

// fmt writes plain integers several times as fast as it follows a width or a precision.
namespace dewline {
namespace {

inline char* put_integer(char* out, std::int64_t number) {
  return fmt::format_to(out, FMT_COMPILE("{}"), static_cast<std::uint32_t>(number));
}

inline char* put_two_digits(char* out, unsigned number) {
  const fmt::format_int digits{100 + number % 100};
  return std::copy_n(digits.data() + 1, 2, out);
}

inline char* put_two_digits(char* out, char separator, unsigned number) {
  *out = separator;
  return put_two_digits(out + 1, number);
}

}  // namespace

char* format_rounded_to(char* out, double number, int decimals, char decimal_mark) {
  static constexpr std::array powers_of_ten{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
  const bool fits_an_integer = decimals >= 0 && decimals < std::ssize(powers_of_ten) && std::abs(number) < 1e8;
  if (!fits_an_integer) {
    return std::ranges::replace_copy(format_number(round_to(number, decimals)), out, '.', decimal_mark).out;
  }
  const double scaled = std::abs(number) * powers_of_ten[decimals];
  auto steps = static_cast<std::int64_t>(scaled);
  steps += static_cast<int>(scaled - static_cast<double>(steps) >= 0.5);
  if (number < 0 && steps != 0) *out++ = '-';

  // Dividing `steps` would slow a long CSV by a twelfth.
  const auto one = static_cast<std::int64_t>(powers_of_ten[decimals]);
  auto whole = static_cast<std::int64_t>(std::abs(number));
  if (steps == (whole + 1) * one) ++whole;
  const std::int64_t fraction = steps - whole * one;
  out = put_integer(out, whole);
  if (fraction == 0) return out;
  // A leading 1 keeps the fraction's zeros, and the mark then takes its place.
  char* const mark = out;
  out = put_integer(out, one + fraction);
  *mark = decimal_mark;
  while (out[-1] == '0') --out;
  return out;
}

char* format_rfc3339_to(char* out, Time time, Seconds utc_offset) {
  using namespace std::chrono;
  // RFC 3339 has no seconds in an offset, which some zones had before 1972.
  const auto offset = duration_cast<minutes>(utc_offset);
  const auto day = floor<days>(time + offset);
  const year_month_day date{day};
  const auto year_number = static_cast<unsigned>(std::clamp(int{date.year()}, 0, 9999));
  const auto second_of_day = static_cast<unsigned>((time + offset - day).count());

  out = put_two_digits(put_two_digits(out, year_number / 100), year_number);
  out = put_two_digits(out, '-', unsigned{date.month()});
  out = put_two_digits(out, '-', unsigned{date.day()});
  out = put_two_digits(out, 'T', second_of_day / 3600);
  out = put_two_digits(out, ':', second_of_day / 60 % 60);
  out = put_two_digits(out, ':', second_of_day % 60);
  if (offset == minutes{}) {
    *out = 'Z';
    return out + 1;
  }
  const auto offset_minutes = static_cast<unsigned>(abs(offset).count());
  out = put_two_digits(out, offset < minutes{} ? '-' : '+', offset_minutes / 60);
  return put_two_digits(out, ':', offset_minutes % 60);
}

}  // namespace dewline
