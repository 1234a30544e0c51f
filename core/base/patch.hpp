#pragma once

#include <optional>
#include <utility>

namespace dewline {

// A setting in a request to change something: left out, set to a value, or cleared.
template <class T>
struct Patch {
  bool is_given = false;
  std::optional<T> value;  // empty to clear

  Patch() = default;
  Patch(std::optional<T> given) : is_given(true), value(std::move(given)) {}
  Patch(T given) : is_given(true), value(std::move(given)) {}

  void apply_to(std::optional<T>& setting) const {
    if (is_given) setting = value;
  }

  void apply_to(T& setting, const T& when_cleared) const {
    if (is_given) setting = value.value_or(when_cleared);
  }
};

}  // namespace dewline
