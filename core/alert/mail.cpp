#include "core/alert/mail.hpp"

#include <algorithm>
#include <array>

#include "core/alert/channel.hpp"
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

std::string format_date(Time time) {
  using namespace std::chrono;
  constexpr std::array day_names{"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"};
  constexpr std::array month_names{"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  const year_month_day date{floor<days>(time)};
  return fmt::format("{}, {} {} {} {} +0000", day_names.at(weekday{date}.c_encoding()), unsigned{date.day()},
                     month_names.at(unsigned{date.month()} - 1), int{date.year()}, format_rfc3339(time).substr(11, 8));
}

// RFC 2045, section 6.7.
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

std::string text_part(std::string_view text) {
  return "Content-Type: text/plain; charset=UTF-8\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n" +
         quoted_printable(text);
}

// The name is written as RFC 2231 says.
std::string attachment_part(const Attachment& attachment) {
  constexpr std::size_t bytes_per_line = 57;
  std::string name;
  for (const char c : printable(attachment.file_name, 200)) {
    name += consists_of({&c, 1}, "-_.") ? std::string{c} : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  const bool has_type = consists_of(attachment.content_type, "/.+-");
  std::string part = fmt::format(
      "Content-Type: {}\r\nContent-Disposition: attachment;\r\n filename*=UTF-8''{}\r\n"
      "Content-Transfer-Encoding: base64\r\n\r\n",
      has_type ? attachment.content_type : "application/octet-stream", name);
  for (std::size_t at = 0; at < attachment.content.size(); at += bytes_per_line) {
    part += to_base64(std::string_view{attachment.content}.substr(at, bytes_per_line)) + "\r\n";
  }
  return part;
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

std::string format_mail(const Mail& mail, std::string_view from, std::string_view id, Time date) {
  std::string text = fmt::format(
      "From: Dewline <{}>\r\nTo: {}\r\nSubject: {}\r\nDate: {}\r\nMessage-ID: <{}{}>\r\n"
      "Auto-Submitted: auto-generated\r\nMIME-Version: 1.0\r\n",
      from, join(mail.to, ",\r\n "), format_subject(mail.subject), format_date(date), id, from.substr(from.find('@')));
  if (mail.attachments.empty()) return text + text_part(mail.text);
  // Neither quoted-printable nor base64 can hold "=_".
  text += fmt::format("Content-Type: multipart/mixed;\r\n boundary=\"=_{0}\"\r\n\r\n--=_{0}\r\n{1}", id,
                      text_part(mail.text));
  for (const Attachment& attachment : mail.attachments)
    text += fmt::format("--=_{}\r\n{}", id, attachment_part(attachment));
  return text + fmt::format("--=_{}--\r\n", id);
}

}  // namespace dewline::alert
