#pragma once

#include <cstddef>
#include <cstdint>

namespace dewline::service {

// The sensors and spaces that one of the servers on a database looks after. A lone server has them all.
struct Share {
  std::size_t index = 0;
  std::size_t count = 1;

  // The key is scrambled, since spaces are often made in a pattern, such as a room and then its case.
  template <class Key>
  bool has(Key key) const {
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    return (static_cast<std::uint64_t>(key) * golden_ratio >> 32U) % count == index;
  }

  bool operator==(const Share&) const = default;
};

}  // namespace dewline::service
