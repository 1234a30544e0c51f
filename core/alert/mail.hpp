// An e-mail, and the parts of its text that libcurl does not write. Nothing that goes in can add a header.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/result.hpp"
#include "core/base/time.hpp"

namespace dewline::alert {

struct Attachment {
  std::string file_name;
  std::string content_type;
  std::string content;
};

struct Mail {
  std::vector<std::string> to;  // each from `parse_address`
  std::string subject;
  std::string text;
  std::vector<Attachment> attachments;
};

// A bare address in ASCII, such as name@example.org.
Result<std::string> parse_address(std::string_view text);

// Each header without its line ending, and none of MIME's. `id` is unique to the mail, the same on every attempt, and
// made of letters, digits and `_`.
std::vector<std::string> headers_of(const Mail& mail, std::string_view from, std::string_view id, Time date);

// RFC 2045, section 6.7.
std::string quoted_printable(std::string_view text);

}  // namespace dewline::alert
