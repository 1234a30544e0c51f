#include "core/base/text_buffer.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <cstring>

#include "core/base/text.hpp"

namespace dewline {
namespace {

// A number under 1,000 in up to three digits, which can be copied whole whatever their count.
struct Digits {
  std::array<char, 3> text;
  std::uint8_t count;
};
using DigitTable = std::array<Digits, 1000>;

constexpr DigitTable make_table(Digits (*trim)(Digits)) {
  DigitTable table{};
  for (std::size_t n = 0; n < table.size(); ++n) {
    const auto digit = [n](std::size_t place) { return static_cast<char>('0' + n / place % 10); };
    table.at(n) = trim({{digit(100), digit(10), digit(1)}, 3});
  }
  return table;
}

constexpr DigitTable wholes = make_table([](Digits digits) {
  for (; digits.count > 1 && digits.text[0] == '0'; --digits.count) digits.text = {digits.text[1], digits.text[2]};
  return digits;
});

constexpr DigitTable thousandths = make_table([](Digits digits) {
  while (digits.count > 0 && digits.text.at(digits.count - 1) == '0') --digits.count;
  return digits;
});

char* put(char* out, const Digits& digits) {
  std::memcpy(out, &digits, sizeof digits);
  return out + digits.count;
}

char* put_two_digits(char* out, std::integral auto number, char after) {
  std::memcpy(out, &thousandths[static_cast<std::size_t>(number)].text[1], 2);
  out[2] = after;
  return out + 3;
}

}  // namespace

// The string's own capacity doubles. Only a little of it is filled at a time, so that the rest takes no memory.
void TextBuffer::grow(std::size_t bytes) { text_.resize(size_ + bytes + std::clamp<std::size_t>(size_, 64, 16384)); }

void TextBuffer::add_rounded(double number, int decimals, char decimal_mark) {
  static constexpr std::array<std::int64_t, 7> scales{1, 10, 100, 1000, 10'000, 100'000, 1'000'000};
  if (decimals < 0 || decimals > 6 || !(std::abs(number) < 1e8)) {
    add_any_rounded(number, decimals, decimal_mark);
    return;
  }
  const double scaled = std::abs(number) * static_cast<double>(scales[decimals]);
  auto steps = static_cast<std::int64_t>(scaled);
  steps += static_cast<int>(scaled - static_cast<double>(steps) >= 0.5);
  const auto micros = static_cast<std::uint64_t>(steps * scales[6 - decimals]);
  const std::uint64_t whole = micros / 1'000'000;
  const auto fraction = static_cast<std::uint32_t>(micros % 1'000'000);

  char* out = room_for(sizeof "-100000000.000001");
  if (number < 0 && micros != 0) *out++ = '-';
  out = whole < wholes.size() ? put(out, wholes[whole]) : std::to_chars(out, out + 9, whole).ptr;
  *out = decimal_mark;
  out += static_cast<int>(fraction != 0);
  char* end = put(out, thousandths[fraction / 1000]);
  if (fraction % 1000 != 0) end = put(out + 3, thousandths[fraction % 1000]);
  end_at(end);
}

void TextBuffer::add_any_rounded(double number, int decimals, char decimal_mark) {
  std::string digits = format_number(round_to(number, decimals));
  std::ranges::replace(digits, '.', decimal_mark);
  add(digits);
}

void TextBuffer::remember_day(std::chrono::sys_days day) {
  const std::chrono::year_month_day date{day};
  const int year = std::clamp(static_cast<int>(date.year()), 0, 9999);
  char* out = put_two_digits(date_.data(), year / 100, 0) - 1;
  out = put_two_digits(out, year % 100, '-');
  out = put_two_digits(out, static_cast<unsigned>(date.month()), '-');
  put_two_digits(out, static_cast<unsigned>(date.day()), 'T');
  day_ = {day, day + std::chrono::days{1}};
}

void TextBuffer::add_time(Time time, Seconds utc_offset) {
  // RFC 3339 has no seconds in an offset, which some zones had before 1972.
  const auto offset = std::chrono::duration_cast<std::chrono::minutes>(utc_offset);
  const Time local = time + offset;
  if (!day_.contains(local)) remember_day(std::chrono::floor<std::chrono::days>(local));
  const auto second_of_day = static_cast<unsigned>((local - day_.from).count());

  char* out = room_for(sizeof "2026-03-01T12:00:00+01:00");
  std::memcpy(out, date_.data(), date_.size());
  out = put_two_digits(out + date_.size(), second_of_day / 3600, ':');
  out = put_two_digits(out, second_of_day / 60 % 60, ':');
  out = put_two_digits(out, second_of_day % 60, 'Z');
  if (const auto minutes = offset.count(); minutes != 0) {
    out[-1] = minutes < 0 ? '-' : '+';
    out = put_two_digits(out, std::abs(minutes) / 60 % 100, ':');
    out = put_two_digits(out, std::abs(minutes) % 60, 0) - 1;
  }
  end_at(out);
}

}  // namespace dewline
