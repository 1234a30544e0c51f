#include "core/json/writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/text.hpp"

namespace dewline::json {

void Writer::raw(std::string_view json) {
  begin_value();
  text_.add(json);
}

void Writer::value(double number) { raw(std::isfinite(number) ? format_number(number) : "null"); }

void Writer::value(Rounded number) {
  begin_value();
  const bool known = number.value && std::isfinite(*number.value);
  known ? text_.add_rounded(*number.value, number.decimals) : text_.add("null");
}

void Writer::value(Time time) {
  begin_value();
  text_.add('"');
  text_.add_time(time);
  text_.add('"');
}

void Writer::value(std::string_view text) {
  begin_value();
  text_.add('"');
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  const auto plain_size = static_cast<std::size_t>(std::ranges::find_if_not(text, is_plain) - text.begin());
  text_.add(text.substr(0, plain_size));
  text.remove_prefix(plain_size);
  while (!text.empty()) {
    const char c = text.front();
    const std::size_t size = utf8_character_size(text);
    if (size == 0) {
      text_.add("\uFFFD");
    } else if (c == '"' || c == '\\') {
      text_.add('\\');
      text_.add(c);
    } else if (c == '\n') {
      text_.add("\\n");
    } else if (static_cast<unsigned char>(c) < 0x20) {
      text_.add(fmt::format("\\u{:04x}", static_cast<int>(c)));
    } else {
      text_.add(text.substr(0, size));
    }
    text.remove_prefix(size == 0 ? 1 : size);
  }
  text_.add('"');
}

Writer& Writer::key(std::string_view name) {
  value(name);
  text_.add(':');
  needs_comma_ = false;
  return *this;
}

}  // namespace dewline::json
