#include "core/base/checksum.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>

namespace dewline {
namespace {

using Checksum = std::array<std::uint8_t, 4>;

Checksum checksum_of(ByteView bytes) {
  const auto crc = crc32_z(0, bytes.data(), bytes.size());
  const auto byte = [crc](int shift) { return static_cast<std::uint8_t>(crc >> shift); };
  return {byte(0), byte(8), byte(16), byte(24)};
}

}  // namespace

Bytes with_checksum(Bytes content) {
  for (const std::uint8_t byte : checksum_of(content)) content.push_back(byte);
  return content;
}

std::optional<ByteView> without_checksum(ByteView bytes) {
  if (bytes.size() < sizeof(Checksum)) return std::nullopt;
  const ByteView content = bytes.first(bytes.size() - sizeof(Checksum));
  if (!std::ranges::equal(checksum_of(content), bytes.last(sizeof(Checksum)))) return std::nullopt;
  return content;
}

}  // namespace dewline
