#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

namespace dewline {

// "day" for 1, and "days" for any other count.
template <class Count>
std::string plural(Count count, std::string_view noun) {
  return fmt::format("{}{}", noun, count == 1 ? "" : "s");
}

// "1 day", "3 days"
template <class Count>
std::string counted(Count count, std::string_view noun) {
  return fmt::format("{} {}", count, plural(count, noun));
}

}  // namespace dewline
