// Integers in as few bytes as they need: LEB128, with zigzag for signed ones.
#pragma once

#include <cstdint>
#include <utility>

#include "core/base/bytes.hpp"

namespace dewline {

inline void put_unsigned(Bytes& bytes, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7) bytes.push_back(static_cast<std::uint8_t>(number | 0x80));
  bytes.push_back(static_cast<std::uint8_t>(number));
}

inline void put_signed(Bytes& bytes, std::int64_t number) {
  put_unsigned(bytes, static_cast<std::uint64_t>(number) << 1 ^ static_cast<std::uint64_t>(number >> 63));
}

// Reading past the end gives zeros or no bytes, and sets `overran`.
class VarintReader {
 public:
  explicit VarintReader(ByteView bytes) : rest_(bytes) {}

  std::uint64_t next_unsigned() {
    if (!rest_.empty() && rest_.front() < 0x80) return std::exchange(rest_, rest_.subspan(1)).front();  // usual case
    std::uint64_t number = 0;
    for (int shift = 0; shift < 64 && !rest_.empty(); shift += 7) {
      const std::uint64_t byte = rest_.front();
      rest_ = rest_.subspan(1);
      number |= (byte & 0x7F) << shift;
      if (byte < 0x80) return number;
    }
    overran_ = true;
    return 0;
  }

  std::int64_t next_signed() {
    const std::uint64_t zigzag = next_unsigned();
    return static_cast<std::int64_t>(zigzag >> 1 ^ (0 - (zigzag & 1)));
  }

  ByteView next_bytes(std::uint64_t count) {
    overran_ = overran_ || count > rest_.size();
    const ByteView taken = rest_.first(overran_ ? 0 : static_cast<std::size_t>(count));
    rest_ = rest_.subspan(taken.size());
    return taken;
  }

  bool overran() const { return overran_; }
  bool at_end() const { return rest_.empty(); }

 private:
  ByteView rest_;
  bool overran_ = false;
};

}  // namespace dewline
