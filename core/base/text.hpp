// Text helpers that do not depend on the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace dewline {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

// These two change ASCII letters only.
std::string to_lower(std::string_view text);
std::string to_upper(std::string_view text);

std::string_view trim(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);

// The whole text must be the number. Infinity and NaN are not numbers.
std::optional<double> parse_number(std::string_view text);
std::optional<std::int64_t> parse_integer(std::string_view text);

// The shortest text that reads back as the same number, with an exponent only where digits would be unwieldy.
std::string format_number(double number);
double round_to(double number, int decimals);

bool is_utf8(std::string_view text);

// The length of the well-formed UTF-8 character that starts `text`, or 0 if there is none.
std::size_t utf8_character_size(std::string_view text);

// The UTF-8 character that starts `text`, or else its first byte.
std::string_view first_character(std::string_view text);

// Valid UTF-8 on one line: control characters become spaces, stray bytes U+FFFD, and the rest is cut to `max_bytes`.
std::string printable(std::string_view text, std::size_t max_bytes = std::string::npos);

// Someone else's text in quotes, short and safe enough for a message or a log.
std::string quote(std::string_view text);

// "a, b or c", from the `name` member of each row of a table.
template <class Table>
std::string list_names(const Table& table) {
  std::string list;
  std::size_t left = std::size(table);
  for (const auto& row : table) {
    list += row.name;
    --left;
    if (left > 0) list += left > 1 ? ", " : " or ";
  }
  return list;
}

}  // namespace dewline
