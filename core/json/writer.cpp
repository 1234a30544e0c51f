#include "core/json/writer.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/fast_format.hpp"
#include "core/base/text.hpp"
#include "core/json/json.hpp"

namespace dewline::json {

void Writer::raw(std::string_view json) {
  begin_value();
  text_ += json;
}

void Writer::value(double number) { raw(std::isfinite(number) ? format_number(number) : "null"); }

void Writer::value(Rounded number) {
  if (!number.value || !std::isfinite(*number.value)) {
    value(nullptr);
    return;
  }
  std::array<char, max_formatted_bytes> digits{};
  raw({digits.data(), format_rounded_to(digits.data(), *number.value, number.decimals)});
}

void Writer::value(Time time) {
  std::array<char, max_formatted_bytes + 2> quoted{'"'};
  char* end = format_rfc3339_to(&quoted[1], time);
  *end = '"';
  raw({quoted.data(), end + 1});
}

void Writer::value(std::string_view text) { raw(dump(text)); }

// A series repeats its keys on every row, and they need no escaping.
Writer& Writer::key(std::string_view name) {
  if (std::ranges::all_of(name, [](char c) { return is_letter(c) || is_digit(c) || c == '_'; })) {
    begin_value();
    text_ += '"';
    text_ += name;
    text_ += '"';
  } else {
    value(name);
  }
  text_ += ':';
  needs_comma_ = false;
  return *this;
}

}  // namespace dewline::json
