// Byte strings and their text encodings.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace dewline {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

inline ByteView bytes_of(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

// Either case; spaces, `:` and `-` may stand between bytes.
std::optional<Bytes> parse_hex(std::string_view text);
std::string to_hex(ByteView bytes);  // lower case

// The standard alphabet, with or without padding.
std::optional<Bytes> parse_base64(std::string_view text);

Bytes sha256(std::string_view text);

// Takes the same time wherever two secrets of one length differ.
bool equal_in_constant_time(std::string_view a, std::string_view b);

}  // namespace dewline
