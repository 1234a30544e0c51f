// Reads integers from a payload by their offset, as vendors' manuals give them.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <stdexcept>

#include "core/base/bytes.hpp"

namespace dewline::codec {

// A codec checks the size before it reads. Reading past the end is therefore a bug, and throws.
class ByteReader {
 public:
  explicit ByteReader(ByteView bytes, std::endian order = std::endian::big) : bytes_(bytes), order_(order) {}

  std::size_t size() const { return bytes_.size(); }
  bool all_zero() const {
    return std::ranges::all_of(bytes_, [](std::uint8_t byte) { return byte == 0; });
  }

  ByteReader part(std::size_t at, std::size_t count) const {
    if (at > size() || count > size() - at) throw std::out_of_range("A codec read past the end of its payload.");
    return ByteReader{bytes_.subspan(at, count), order_};
  }
  ByteReader from(std::size_t at) const { return part(at, size() - at); }
  ByteReader big_endian() const { return ByteReader{bytes_}; }

  // Up to four bytes. No bytes are 0.
  std::uint32_t unsigned_at(std::size_t at, std::size_t count) const {
    const ByteView field = part(at, count).bytes_;
    std::uint32_t value = 0;
    for (std::size_t n = 0; n < count; ++n) value = value << 8 | field[order_ == std::endian::big ? n : count - 1 - n];
    return value;
  }

  int u8(std::size_t at) const { return static_cast<int>(unsigned_at(at, 1)); }
  int s8(std::size_t at) const { return (u8(at) ^ 0x80) - 0x80; }
  int u16(std::size_t at) const { return static_cast<int>(unsigned_at(at, 2)); }
  int s16(std::size_t at) const { return (u16(at) ^ 0x8000) - 0x8000; }
  std::int64_t u32(std::size_t at) const { return unsigned_at(at, 4); }
  std::int32_t s32(std::size_t at) const { return static_cast<std::int32_t>(unsigned_at(at, 4)); }

 private:
  ByteView bytes_;
  std::endian order_;
};

}  // namespace dewline::codec
