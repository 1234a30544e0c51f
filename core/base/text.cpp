#include "core/base/text.hpp"

#include <fmt/format.h>
#include <utf8.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace dewline {
namespace {

template <class Number>
std::optional<Number> parse_whole_text(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return number;
}

std::string shift_letters(std::string_view text, char from_a, char to_a) {
  std::string shifted{text};
  for (char& c : shifted) {
    if (c >= from_a && c < from_a + 26) c = static_cast<char>(c - from_a + to_a);
  }
  return shifted;
}

// C0, DEL and C1.
bool is_control(std::string_view character) {
  const auto first = static_cast<unsigned char>(character[0]);
  return first < 0x20 || first == 0x7F || (first == 0xC2 && static_cast<unsigned char>(character[1]) < 0xA0);
}

}  // namespace

std::string to_lower(std::string_view text) { return shift_letters(text, 'A', 'a'); }
std::string to_upper(std::string_view text) { return shift_letters(text, 'a', 'A'); }

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  return fmt::to_string(fmt::join(parts, separator));
}

std::optional<double> parse_number(std::string_view text) {
  const auto number = parse_whole_text<double>(text);
  if (!number || !std::isfinite(*number)) return std::nullopt;
  return number;
}

std::optional<std::int64_t> parse_integer(std::string_view text) { return parse_whole_text<std::int64_t>(text); }

std::string format_number(double number) {
  if (number == 0) return "0";  // never -0
  const bool plain = std::abs(number) >= 1e-6 && std::abs(number) < 1e15;
  std::array<char, 40> digits{};
  const auto format = plain ? std::chars_format::fixed : std::chars_format::scientific;
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), number, format).ptr};
}

double round_to(double number, int decimals) {
  const double scale = std::pow(10.0, decimals);
  return std::round(number * scale) / scale;
}

bool is_utf8(std::string_view text) { return utf8::is_valid(text.begin(), text.end()); }

std::size_t utf8_character_size(std::string_view text) {
  constexpr std::size_t longest_character_bytes = 4;
  if (!text.empty() && static_cast<unsigned char>(text[0]) < 0x80) return 1;  // ASCII, the usual case
  const std::string_view head = text.substr(0, longest_character_bytes);
  if (utf8::find_invalid(head.begin(), head.end()) == head.begin()) return 0;
  const char* end = head.data();
  utf8::unchecked::next(end);
  return static_cast<std::size_t>(end - head.data());
}

std::string_view first_character(std::string_view text) {
  return text.substr(0, std::max<std::size_t>(1, utf8_character_size(text)));
}

std::string printable(std::string_view text, std::size_t max_bytes) {
  std::string clean;
  while (!text.empty()) {
    const std::size_t size = utf8_character_size(text);
    std::string_view character = size == 0 ? "\uFFFD" : text.substr(0, size);
    if (is_control(character)) character = " ";
    if (clean.size() + character.size() > max_bytes) break;
    clean += character;
    text.remove_prefix(size == 0 ? 1 : size);
  }
  return clean;
}

std::string quote(std::string_view text) {
  constexpr std::size_t max_bytes = 80;
  std::string quoted = "\"";
  quoted += printable(text, max_bytes);
  quoted += text.size() > max_bytes ? "…\"" : "\"";
  return quoted;
}

}  // namespace dewline
