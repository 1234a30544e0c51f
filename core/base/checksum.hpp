// The CRC-32 of zlib and PNG, in four little-endian bytes after what it guards.
#pragma once

#include <optional>

#include "core/base/bytes.hpp"

namespace dewline {

Bytes with_checksum(Bytes content);

// Empty if the checksum is wrong.
std::optional<ByteView> without_checksum(ByteView bytes);

}  // namespace dewline
