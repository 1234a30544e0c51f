#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>

#include "core/base/result.hpp"
#include "core/base/text.hpp"

namespace dewline::api {

// The API's names for an enum's values, in their order. Calling it parses one.
template <class Enum, std::size_t size>
struct EnumNames {
  std::array<std::string_view, size> names;

  std::string_view of(Enum value) const { return names.at(static_cast<std::size_t>(value)); }
  Result<Enum> operator()(std::string_view name) const {
    const auto found = std::ranges::find(names, name);
    if (found != names.end()) return static_cast<Enum>(found - names.begin());
    return invalid("It must be one of {}, not {}.", join({names.begin(), names.end()}, ", "), quote(name));
  }
};

}  // namespace dewline::api
