#include "core/text_buffer.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "core/text.hpp"

namespace dewline {
namespace {

constexpr std::size_t most_number_bytes = 32;

char* put_two_digits(char* out, std::integral auto number, char after) {
  const auto small = static_cast<unsigned>(number);
  out[0] = static_cast<char>('0' + small / 10);
  out[1] = static_cast<char>('0' + small % 10);
  out[2] = after;
  return out + 3;
}

}  // namespace

// The string's own capacity doubles. Only a little of it is filled at a time, so that the rest takes no memory.
void TextBuffer::grow(std::size_t bytes) { text_.resize(size_ + bytes + std::clamp<std::size_t>(size_, 64, 16384)); }

void TextBuffer::add_rounded(double number, int decimals, char decimal_mark) {
  static constexpr std::array<std::uint32_t, 7> scales{1, 10, 100, 1000, 10'000, 100'000, 1'000'000};
  const std::uint32_t scale = decimals >= 0 && decimals < std::ssize(scales) ? scales[decimals] : 0;
  const double scaled = std::abs(number) * scale;
  if (scale == 0 || !(scaled < 4e9)) {
    std::string digits = format_number(round_to(number, decimals));
    std::ranges::replace(digits, '.', decimal_mark);
    add(digits);
    return;
  }
  auto steps = static_cast<std::uint32_t>(scaled);
  steps += static_cast<std::uint32_t>(scaled - steps >= 0.5);

  char* out = room_for(most_number_bytes);
  if (number < 0 && steps != 0) *out++ = '-';
  out = std::to_chars(out, out + most_number_bytes - 1, steps / scale).ptr;
  *out = decimal_mark;
  int needed = 0;  // the decimals up to the last that is not 0
  for (int place = decimals; place > 0; --place, steps /= 10) {
    out[place] = static_cast<char>('0' + steps % 10);
    needed = std::max(needed, steps % 10 != 0 ? place + 1 : 0);
  }
  end_at(out + needed);
}

void TextBuffer::add_time(Time time, Seconds utc_offset) {
  // RFC 3339 has no seconds in an offset, which some zones had before 1972.
  const auto offset = std::chrono::duration_cast<std::chrono::minutes>(utc_offset);
  const auto day = std::chrono::floor<std::chrono::days>(time + offset);
  const std::chrono::year_month_day date{day};
  const auto second_of_day = static_cast<unsigned>((time + offset - day).count());
  const int year = std::clamp(static_cast<int>(date.year()), 0, 9999);

  char* out = room_for(sizeof "2026-03-01T12:00:00+01:00");
  out = put_two_digits(out, year / 100, 0) - 1;
  out = put_two_digits(out, year % 100, '-');
  out = put_two_digits(out, static_cast<unsigned>(date.month()), '-');
  out = put_two_digits(out, static_cast<unsigned>(date.day()), 'T');
  out = put_two_digits(out, second_of_day / 3600, ':');
  out = put_two_digits(out, second_of_day / 60 % 60, ':');
  out = put_two_digits(out, second_of_day % 60, 'Z');
  if (const auto minutes = offset.count(); minutes != 0) {
    out[-1] = minutes < 0 ? '-' : '+';
    out = put_two_digits(out, std::abs(minutes) / 60, ':');
    out = put_two_digits(out, std::abs(minutes) % 60, 0) - 1;
  }
  end_at(out);
}

}  // namespace dewline
