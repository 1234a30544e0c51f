#pragma once

#include <string>
#include <string_view>

#include "core/base/result.hpp"
#include "core/base/text.hpp"

namespace dewline {

// A name that a user gives to something: trimmed, and otherwise kept as written, markup and all.
inline Result<std::string> parse_name(std::string_view text) {
  constexpr std::size_t max_bytes = 200;
  const std::string_view name = trim(text);
  if (name.empty() || name.size() > max_bytes) return invalid("A name must be 1 to {} bytes long.", max_bytes);
  if (printable(name) != name) return invalid("A name must be one line of UTF-8, with no control characters.");
  return std::string{name};
}

}  // namespace dewline
