#include "core/alert/mail.hpp"

#include <fmt/chrono.h>

#include <algorithm>

#include "core/alert/message.hpp"
#include "core/base/text.hpp"

namespace dewline::alert {
namespace {

bool is_plain(char c) { return c >= ' ' && c <= '~'; }

bool consists_of(std::string_view text, std::string_view others) {
  return !text.empty() && std::ranges::all_of(text, [&](char c) {
    return is_letter(c) || is_digit(c) || others.find(c) != std::string_view::npos;
  });
}

// Plain where it can be, and otherwise as the encoded words of RFC 2047, each of whole characters.
std::string format_subject(std::string_view given) {
  constexpr std::size_t bytes_per_word = 39;
  std::string subject = printable(given, 600);
  if (std::ranges::all_of(subject, is_plain) && subject.find("=?") == std::string::npos) return subject;
  std::vector<std::string> words;
  for (std::string_view rest = subject; !rest.empty();) {
    const std::string word = printable(rest, bytes_per_word);
    words.push_back(fmt::format("=?UTF-8?B?{}?=", to_base64(word)));
    rest.remove_prefix(word.size());
  }
  return join(words, "\r\n ");
}

}  // namespace

Result<std::string> parse_address(std::string_view text) {
  const auto parts = split(trim(text), '@');
  if (text.size() <= 254 && parts.size() == 2 && consists_of(parts[0], ".!#$&'*+-/=?^_`{|}~") &&
      consists_of(parts[1], ".-")) {
    return std::string{trim(text)};
  }
  return invalid("{} is not a plain e-mail address, such as name@example.org.", quote(text));
}

std::vector<std::string> headers_of(const Mail& mail, std::string_view from, std::string_view id, Time date) {
  return {fmt::format("From: Dewline <{}>", from),
          "To: " + join(mail.to, ",\r\n "),
          "Subject: " + format_subject(mail.subject),
          fmt::format("Date: {:%a, %d %b %Y %T} +0000", fmt::gmtime(to_unix(date))),
          fmt::format("Message-ID: <{}{}>", id, from.substr(from.find('@'))),
          "Auto-Submitted: auto-generated"};
}

std::string quoted_printable(std::string_view text) {
  constexpr std::size_t max_line = 75;
  std::string encoded;
  for (const std::string_view line : split(text, '\n')) {
    std::size_t length = 0;
    for (const char& c : line) {
      const bool stands_as_it_is = is_plain(c) && c != '=' && (c != ' ' || &c != &line.back());
      const std::string piece =
          stands_as_it_is ? std::string{c} : fmt::format("={:02X}", static_cast<unsigned char>(c));
      if (length + piece.size() > max_line) {
        encoded += "=\r\n";
        length = 0;
      }
      encoded += piece;
      length += piece.size();
    }
    encoded += "\r\n";
  }
  return encoded;
}

}  // namespace dewline::alert
