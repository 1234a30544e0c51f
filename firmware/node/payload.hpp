// The uplink's bytes. docs/reference/node-payload.md describes them.
#pragma once

#include <stdint.h>

namespace node {

// The lowest temperature codes say why there is no temperature.
enum class Fault : uint8_t { not_fitted, no_answer, shorted, bad_crc, no_conversion, out_of_range };

constexpr uint16_t fault_code(Fault fault) { return static_cast<uint16_t>(fault); }
constexpr uint16_t temperature_code(int16_t tenths_c) { return static_cast<uint16_t>(tenths_c + 600); }
constexpr uint16_t no_rh = 1023;

struct Sample {
  uint16_t air;    // a temperature or fault code
  uint16_t rh;     // tenths of a percent, or no_rh
  uint16_t probe;  // a temperature or fault code
};

constexpr uint8_t intervals_min[] = {5, 10, 15, 20, 30, 60, 120, 240};
constexpr uint8_t default_interval_code = 2;

// The latest samples, evenly spaced in time.
struct History {
  // A resonator that is 0.5 % off must not move the oldest by half an interval, or the server would store it twice.
  static constexpr uint8_t capacity = 96;

  Sample samples[capacity];  // newest first
  uint8_t count;
  uint8_t newest_number;  // wraps around
  uint8_t interval_code;  // an index of intervals_min
};

struct Frame {
  static constexpr uint8_t min_size = 7;
  static constexpr uint8_t max_size = 51;

  uint8_t bytes[max_size];
  uint8_t size;
  uint8_t skipped;  // it holds `samples` of the history, after the newest `skipped`
  uint8_t samples;
};

// Packs as many samples as fit in `room` bytes. There must be room for Frame::min_size, and a sample left to pack.
Frame encode(const History& history, uint8_t skip, uint16_t battery_mv, uint8_t room);

}  // namespace node
