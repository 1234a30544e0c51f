#include "core/sensor/sensor_id.hpp"

#include <algorithm>

#include "core/base/bytes.hpp"
#include "core/base/text.hpp"

namespace dewline {
namespace {

constexpr std::size_t max_id_size = 64;

bool is_alphanumeric(char c) { return is_letter(c) || is_digit(c); }

// The plain letter for one of Latin-1's accented ones (U+00C0 to U+00FF).
std::optional<char> without_accent(std::string_view character) {
  constexpr std::string_view plain = "aaaaaaaceeeeiiiidnooooo-ouuuuytsaaaaaaaceeeeiiiidnooooo-ouuuuyty";
  if (character.size() != 2 || character[0] != '\xC3') return std::nullopt;
  return plain[static_cast<unsigned char>(character[1]) - 0x80];
}

}  // namespace

std::optional<std::string> parse_dev_eui(std::string_view text) {
  const auto is_hex = [](char c) { return is_digit(c) || (c >= 'A' && c <= 'F') || (c >= 'a' && c <= 'f'); };
  if (text.size() == 16) return std::ranges::all_of(text, is_hex) ? std::optional{to_upper(text)} : std::nullopt;
  const bool separated = text.size() == 23 && (text[2] == ':' || text[2] == '-');
  if (!separated) return std::nullopt;
  const auto bytes = parse_hex(text);
  if (!bytes || bytes->size() != 8) return std::nullopt;
  return to_upper(to_hex(*bytes));
}

Result<std::string> parse_sensor_id(std::string_view text) {
  if (auto eui = parse_dev_eui(text)) return std::move(*eui);
  const auto allowed = [](char c) { return is_alphanumeric(c) || c == '-' || c == '_' || c == '.'; };
  if (text.empty() || text.size() > max_id_size || !is_alphanumeric(text[0]) || !std::ranges::all_of(text, allowed)) {
    return invalid(
        "{} is not an id. Use a DevEUI, or up to {} letters, digits, '-', '_' and '.' that start with a letter or "
        "digit, such as \"{}\".",
        quote(text), max_id_size, slug_for(text));
  }
  return to_lower(text);
}

std::string slug_for(std::string_view name, std::string_view stand_in) {
  if (auto eui = parse_dev_eui(name)) return std::move(*eui);
  constexpr std::size_t hash_digits = 8;
  std::string slug;
  bool lost_letters = false;
  const std::string lower = to_lower(name);
  for (std::string_view rest = lower; !rest.empty();) {
    const std::string_view character = first_character(rest);
    rest.remove_prefix(character.size());
    const char c = without_accent(character).value_or(character[0]);
    if (is_alphanumeric(c) && slug.size() < max_id_size - hash_digits - 2) {
      slug += c;
      continue;
    }
    lost_letters |= is_alphanumeric(c) || static_cast<unsigned char>(c) >= 0x80;
    if (!slug.empty() && slug.back() != '-') slug += '-';
  }
  if (slug.ends_with('-')) slug.pop_back();
  if (!lost_letters && !slug.empty()) return parse_dev_eui(slug).value_or(slug);
  return (slug.empty() ? std::string{stand_in} : slug) + '-' + to_hex(sha256(name)).substr(0, hash_digits);
}

}  // namespace dewline
