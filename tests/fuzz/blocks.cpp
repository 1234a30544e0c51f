// Input: a block without its checksum, which is added here, since no mutation would get past it.
#include <random>

#include "core/base/checksum.hpp"
#include "core/block/block.hpp"
#include "tests/fuzz/fuzzer.hpp"

namespace dewline::fuzz {
namespace {

// A random walk in steps of up to `noise`. One value in `gap_every` is missing.
std::vector<Reading> climate(std::size_t count, unsigned noise, unsigned gap_every) {
  std::minstd_rand random{noise + gap_every};  // NOLINT(bugprone-random-generator-seed): the same seeds each time
  std::vector<Reading> readings;
  Time time = from_unix(1'700'000'000);
  for (double level = 50; readings.size() < count;) {
    Reading& reading = readings.emplace_back(time += Seconds{600 + random() % (noise + 1)});
    for (const Quantity quantity : {Quantity::temperature, Quantity::rh, Quantity::lux, Quantity::co2}) {
      level = std::clamp(level + (static_cast<double>(random() % (2 * noise + 1)) - noise) / 10, 0.0, 100.0);
      if (reading.values.empty() || random() % gap_every != 0) reading.values.set(quantity, level);
    }
  }
  return readings;
}

}  // namespace

std::vector<std::string> seeds() {
  std::vector<std::string> all;
  for (const std::size_t count : {1U, 2U, 20U, 300U}) {
    for (const unsigned noise : {0U, 2U, 200U}) {
      for (const unsigned gap_every : {2U, 30U, 1'000'000U}) {
        const Bytes block = block::encode(climate(count, noise, gap_every));
        const ByteView content = without_checksum(block).value();
        all.emplace_back(content.begin(), content.end());
      }
    }
  }
  return all;
}

void examine(std::string_view input) {
  const ByteView content = bytes_of(input);
  const auto readings = block::decode(with_checksum({content.begin(), content.end()}));
  require(readings || is_one_line(readings.error().message, 200));
  if (!readings) return;
  require(!readings->empty() && readings->size() <= block::max_readings);
  require(is_in_bounds(readings->front().time) && is_in_bounds(readings->back().time));
  require(std::ranges::adjacent_find(*readings, std::greater_equal{}, &Reading::time) == readings->end());
  // Sealing encodes what it has decoded. Long blocks would take most of the time, and show no more.
  if (readings->size() <= 300) require(block::decode(block::encode(*readings)) == *readings);
}

}  // namespace dewline::fuzz
