#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace dewline::service {

// How well a cached result stands for what is stored now. From best to worst.
enum class Freshness : std::uint8_t {
  current,
  recent,   // it lacks only a reading or two that came on time
  behind,   // it lacks a backlog of new readings
  pending,  // there is none: it was never worked out, or late data or a change has made it wrong
};

constexpr std::string_view name_of(Freshness freshness) {
  constexpr std::array<std::string_view, 4> names{"current", "recent", "behind", "pending"};
  return names.at(static_cast<std::size_t>(freshness));
}

// Whether an answer may leave to the background what is not current, and say so.
enum class Lag : std::uint8_t { none, allowed };

}  // namespace dewline::service
