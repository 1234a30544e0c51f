#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>

namespace dewline {

struct TextHash : std::hash<std::string_view> {
  using is_transparent = void;
};

// A map with string keys that can be searched with a string_view, without allocating.
template <class Value>
using TextMap = std::unordered_map<std::string, Value, TextHash, std::equal_to<>>;

}  // namespace dewline
