#include "core/base/fast_format.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "core/base/text.hpp"

namespace dewline {
namespace {

// Writes the separator, and then the number with as many digits as `power_of_ten` has zeros. fmt is several times as
// fast with "{}" as with a width, so the zeros come from a leading 1, which the separator overwrites.
char* put_padded(char* out, char separator, std::integral auto number, std::uint32_t power_of_ten) {
  char* end = fmt::format_to(out, FMT_COMPILE("{}"), power_of_ten + static_cast<std::uint32_t>(number));
  *out = separator;
  return end;
}

}  // namespace

void append_rounded(std::string& text, double number, int decimals, char decimal_mark) {
  static constexpr std::array<std::uint32_t, 7> powers_of_ten{1, 10, 100, 1000, 10'000, 100'000, 1'000'000};
  const bool fits_an_integer = decimals >= 0 && decimals < std::ssize(powers_of_ten) && std::abs(number) < 1e8;
  if (!fits_an_integer) {
    std::string digits = format_number(round_to(number, decimals));
    std::ranges::replace(digits, '.', decimal_mark);
    text += digits;
    return;
  }
  const std::uint32_t scale = powers_of_ten[decimals];
  const auto steps = static_cast<std::uint64_t>(std::llround(std::abs(number) * scale));
  std::array<char, sizeof "-100000000.000001"> digits{'-'};
  char* end = digits.data() + static_cast<int>(number < 0 && steps != 0);
  end = fmt::format_to(end, FMT_COMPILE("{}"), static_cast<std::uint32_t>(steps / scale));
  if (steps % scale != 0) {
    end = put_padded(end, decimal_mark, steps % scale, scale);
    while (end[-1] == '0') --end;
  }
  text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

void append_rfc3339(std::string& text, Time time, Seconds utc_offset) {
  using namespace std::chrono;
  // RFC 3339 has no seconds in an offset, which some zones had before 1972.
  const auto offset = duration_cast<minutes>(utc_offset);
  const auto day = floor<days>(time + offset);
  const year_month_day date{day};
  const hh_mm_ss clock{time + offset - day};

  std::array<char, sizeof " 2026-03-01T12:00:00+01:00"> digits{};
  char* end = put_padded(digits.data(), ' ', std::clamp(static_cast<int>(date.year()), 0, 9999), 10'000);
  end = put_padded(end, '-', static_cast<unsigned>(date.month()), 100);
  end = put_padded(end, '-', static_cast<unsigned>(date.day()), 100);
  end = put_padded(end, 'T', clock.hours().count(), 100);
  end = put_padded(end, ':', clock.minutes().count(), 100);
  end = put_padded(end, ':', clock.seconds().count(), 100);
  if (offset == minutes{}) {
    *end++ = 'Z';
  } else {
    end = put_padded(end, offset < minutes{} ? '-' : '+', abs(offset).count() / 60 % 100, 100);
    end = put_padded(end, ':', abs(offset).count() % 60, 100);
  }
  text.append(&digits[1], static_cast<std::size_t>(end - &digits[1]));
}

}  // namespace dewline
