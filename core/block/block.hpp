// Readings as compressed columns, without loss. docs/development/storage.md describes the bytes.
#pragma once

#include <span>
#include <vector>

#include "core/base/bytes.hpp"
#include "core/base/result.hpp"
#include "core/sensor/reading.hpp"

namespace dewline::block {

inline constexpr std::size_t max_readings = 8192;

// Takes 1 to `max_readings` readings in ascending time.
Bytes encode(std::span<const Reading> readings);

// Safe on any bytes.
Result<std::vector<Reading>> decode(ByteView bytes);

// Those that any of its readings has, without unpacking them. Safe on any bytes, and empty for damaged ones.
std::vector<Quantity> quantities_in(ByteView bytes);

}  // namespace dewline::block
