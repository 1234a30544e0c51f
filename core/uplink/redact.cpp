// Scans text and does not walk a tree, since the bodies that get refused are often broken JSON, XML, forms or protobuf.
// Where the end of a secret is unclear, too much is removed.
#include "core/uplink/redact.hpp"

#include <algorithm>
#include <initializer_list>

#include "core/base/text.hpp"
#include "core/json/value.hpp"

namespace dewline::uplink {
namespace {

constexpr std::size_t max_bytes = 4000;
constexpr std::string_view blanks = " \t\r\n";

// A part of the text that follows a word.
struct Secret {
  std::size_t start;
  std::size_t end;
};

bool is_word_character(char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '-' || c == '.'; }
bool is_quote(char c) { return c == '"' || c == '\''; }

bool contains_any(std::string_view word, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(parts,
                             [word](std::string_view part) { return word.find(part) != std::string_view::npos; });
}

// Our tokens, The Things Stack's API keys, and JSON web tokens, which ChirpStack's API keys are.
bool is_secret(std::string_view word) { return contains_any(word, {"dwl_", "NNSXS."}) || word.starts_with("eyJ"); }

// Helium's `downlink_url` and AWS's `enableUrl` have secrets in their paths.
bool names_a_secret(std::string_view lower_word) {
  return contains_any(lower_word,
                      {"key", "token", "secret", "pass", "pwd", "auth", "credential", "cookie", "signature", "url"});
}

std::size_t first_of(std::string_view text, std::string_view set, std::size_t from) {
  return std::min(text.find_first_of(set, from), text.size());
}

std::size_t first_not_of(std::string_view text, std::string_view set, std::size_t from) {
  return std::min(text.find_first_not_of(set, from), text.size());
}

bool starts_string(std::string_view text, std::size_t at) {
  const std::size_t mark = first_not_of(text, "\\", at);
  return mark < text.size() && is_quote(text[mark]);
}

// In JSON inside a JSON string, quotes have n backslashes before them, and each escaped backslash adds 2n + 2.
std::size_t end_of_string(std::string_view text, std::size_t start) {
  const std::size_t opening = first_not_of(text, "\\", start);
  const std::size_t escapes = opening - start;
  std::size_t backslashes = 0;
  for (std::size_t at = opening + 1; at < text.size(); ++at) {
    if (text[at] == text[opening] && backslashes % (2 * escapes + 2) == escapes) return at + 1;
    backslashes = text[at] == '\\' ? backslashes + 1 : 0;
  }
  return text.size();
}

std::size_t end_of_brackets(std::string_view text, std::size_t at) {
  for (int depth = 0; at < text.size();) {
    if (starts_string(text, at)) {
      at = end_of_string(text, at);
      continue;
    }
    if (text[at] == '{' || text[at] == '[') ++depth;
    if ((text[at] == '}' || text[at] == ']') && --depth == 0) return at + 1;
    at = std::max(at + 1, first_not_of(text, "\\", at));
  }
  return text.size();
}

std::size_t end_of_value(std::string_view text, std::size_t start) {
  if (start == text.size()) return start;
  if (starts_string(text, start)) return end_of_string(text, start);
  if (text[start] == '{' || text[start] == '[') return end_of_brackets(text, start);
  const std::size_t end = first_of(text, "&\"}\r\n", start);
  return end > start && text[end - 1] == ',' ? end - 1 : end;
}

// The size of ` of the gateway` in `"key of the gateway"`.
std::size_t rest_of_quoted_name(std::string_view rest) {
  std::size_t size = 0;
  while (size < rest.size() && size < 64 && (is_letter(rest[size]) || is_digit(rest[size]) || rest[size] == ' '))
    ++size;
  return starts_string(rest, size) ? size : 0;
}

// `rest` follows a name: `": value`, `=value`, `>value<`, or in a protobuf map field 2 with its length.
std::optional<Secret> value_after_name(std::string_view rest) {
  if (rest.size() >= 2 && rest[0] == '\x12') {
    const std::size_t size = static_cast<unsigned char>(rest[1]);
    return Secret{0, size < 0x80 ? std::min(2 + size, rest.size()) : rest.size()};
  }
  const std::size_t at = first_not_of(rest, "\\\"'] \t\r\n", rest_of_quoted_name(rest));
  if (at == rest.size()) return std::nullopt;
  if (rest[at] == '>') return Secret{at + 1, std::min(rest.find("</", at), rest.size())};
  if (rest[at] != ':' && rest[at] != '=') return std::nullopt;
  const std::size_t start = first_not_of(rest, blanks, at + 1);
  return Secret{start, end_of_value(rest, start)};
}

std::optional<Secret> secret_after(std::string_view word, std::string_view rest) {
  const std::string lower = to_lower(word);
  if ((lower == "bearer" || lower == "basic") && rest.starts_with(' ')) {
    const std::size_t start = first_not_of(rest, blanks, 0);
    return Secret{start, first_of(rest, "\\\"'< \t\r\n", start)};
  }
  if (rest.starts_with("://")) {  // scheme://user:password@host
    const std::size_t user_end = rest.substr(0, first_of(rest, "/\" \r\n", 3)).rfind('@');
    if (user_end != std::string_view::npos) return Secret{3, user_end};
  }
  return names_a_secret(lower) ? value_after_name(rest) : std::nullopt;
}

// Undoes what could hide a word from the scan: JSON's \u escapes, and the zero bytes of UTF-16.
std::string plain_text(std::string_view body) {
  if (const auto document = json::Document::parse(body)) return document->root().dump();
  std::string text{body};
  std::erase(text, '\0');
  return text;
}

}  // namespace

std::string redact(std::string_view body) {
  constexpr std::string_view removed = "[removed]";
  const std::string text = plain_text(body);
  std::string_view rest = text;
  std::string kept;
  while (!rest.empty() && kept.size() <= max_bytes) {
    const std::string_view word{rest.begin(), std::ranges::find_if_not(rest, is_word_character)};
    const bool closing_tag = kept.ends_with("</");
    const std::string_view piece = word.empty() ? rest.substr(0, 1) : word;
    kept += is_secret(word) ? removed : piece;
    rest.remove_prefix(piece.size());
    if (word.empty() || closing_tag) continue;
    if (const auto secret = secret_after(word, rest)) {
      const bool quoted = rest.substr(secret->start).starts_with('"');
      kept.append(rest.substr(0, secret->start)).append(quoted ? "\"[removed]\"" : removed);
      rest.remove_prefix(secret->end);
    }
  }
  constexpr std::string_view ellipsis = "…";
  std::string shown = printable(kept, 2 * max_bytes);
  if (shown.size() <= max_bytes) return shown;
  return printable(shown, max_bytes - ellipsis.size()).append(ellipsis);
}

}  // namespace dewline::uplink
