#pragma once

#include <bit>
#include <concepts>
#include <cstdint>
#include <optional>
#include <string_view>
#include <type_traits>

#include "core/base/time.hpp"

namespace dewline {

// A digest of everything that a cached result depends on. It is the same in every run and on every machine.
class Fingerprint {
 public:
  template <class... Parts>
  Fingerprint& add(const Parts&... parts) {
    (add_one(parts), ...);
    return *this;
  }

  std::int64_t value() const { return static_cast<std::int64_t>(state_); }
  bool operator==(const Fingerprint&) const = default;

 private:
  // The finalising steps of SplitMix64 (Steele, Lea and Flood, 2014).
  template <class Number>
    requires std::integral<Number> || std::is_enum_v<Number>
  void add_one(Number number) {
    state_ = (state_ ^ static_cast<std::uint64_t>(number)) + 0x9E3779B97F4A7C15;
    state_ = (state_ ^ state_ >> 30) * 0xBF58476D1CE4E5B9;
    state_ = (state_ ^ state_ >> 27) * 0x94D049BB133111EB;
    state_ ^= state_ >> 31;
  }
  void add_one(double number) { add_one(std::bit_cast<std::uint64_t>(number)); }
  void add_one(Seconds span) { add_one(span.count()); }
  void add_one(Time time) { add_one(to_unix(time)); }
  void add_one(TimeRange range) { add(range.from, range.to); }
  void add_one(Fingerprint other) { add_one(other.state_); }
  void add_one(std::string_view text) {
    add_one(text.size());
    for (const char c : text) add_one(static_cast<unsigned char>(c));
  }
  template <class T>
  void add_one(const std::optional<T>& maybe) {
    add_one(maybe.has_value());
    if (maybe) add_one(*maybe);
  }

  std::uint64_t state_ = 0;
};

}  // namespace dewline
