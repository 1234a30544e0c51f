#include "core/json/writer.hpp"

#include <algorithm>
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
  begin_value();
  if (number.value && std::isfinite(*number.value)) {
    append_rounded(text_, *number.value, number.decimals);
  } else {
    text_ += "null";
  }
}

void Writer::value(Time time) {
  begin_value();
  text_ += '"';
  append_rfc3339(text_, time);
  text_ += '"';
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
