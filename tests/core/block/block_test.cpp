#include "core/block/block.hpp"

#include <catch2/catch.hpp>

#include "core/base/checksum.hpp"
#include "core/base/text.hpp"
#include "tests/property.hpp"

namespace dewline::block {
namespace {

std::vector<Reading> random_readings() {
  std::vector<Reading> readings(*rc::gen::element<std::size_t>(1, 2, 3, 40, 200));
  const int longest_step_s = *rc::gen::element(2, 600, 1'000'000);
  Time time = from_unix(*rc::gen::inRange<std::int64_t>(-5'000'000'000, 5'000'000'000));
  for (Reading& reading : readings) {
    const auto chance = *rc::gen::resize(100, rc::gen::arbitrary<std::uint32_t>());
    reading.time = time += Seconds{1 + chance % longest_step_s};
    reading.values.set(Quantity::temperature, chance % 21'500 / 100.0 - 90);
    const QuantityInfo& kind = quantities[chance % quantities.size()];
    reading.values.set(kind.quantity, chance % 3 == 0 ? kind.min : kind.max);
  }
  return readings;
}

TEST_CASE("a block gives its readings back exactly, and any changed byte is noticed") {
  test::check_property(
      [] {
        const auto readings = random_readings();
        Bytes bytes = encode(readings);
        RC_ASSERT_FALSE(decode(bytes).value() != readings);
        bytes[*rc::gen::inRange<std::size_t>(0, bytes.size())] ^= *rc::gen::nonZero<std::uint8_t>();
        RC_ASSERT_FALSE(decode(bytes).has_value());
      },
      100);
}

TEST_CASE("a block tells its quantities without being unpacked") {
  test::check_property(
      [] {
        const auto readings = random_readings();
        std::vector<Quantity> present;
        for (const QuantityInfo& kind : quantities) {
          const auto has_it = [&](const Reading& reading) { return reading.values.has(kind.quantity); };
          if (std::ranges::any_of(readings, has_it)) present.push_back(kind.quantity);
        }
        RC_ASSERT_FALSE(quantities_in(encode(readings)) != present);
      },
      100);
}

TEST_CASE("a mangled block with a right checksum gives an error or ascending readings") {
  test::check_property([] {
    Bytes bytes = encode(random_readings());
    bytes.resize(bytes.size() - *rc::gen::element(4, 4, 5, 9));
    bytes[*rc::gen::inRange<std::size_t>(0, bytes.size())] = *rc::gen::resize(100, rc::gen::arbitrary<std::uint8_t>());
    const auto readings = decode(with_checksum(bytes)).value_or(std::vector<Reading>{});
    RC_ASSERT(std::ranges::is_sorted(readings, {}, &Reading::time));
  });
}

TEST_CASE("the example in docs/development/storage.md is what is written") {
  std::vector<Reading> readings{{from_unix(1000)}, {from_unix(1600)}, {from_unix(2200)}};
  for (double celsius = 20; Reading & reading : readings) reading.values.set(Quantity::temperature, celsius += 0.1);
  readings[2].values.set(Quantity::rh, 50);
  CHECK(to_hex(encode(readings)) ==
        "0103"
        "d00fb009b00902020000"
        "0003"
        "b41f141402020000"
        "0101"
        "0400020000"
        "904e00020000"
        "9c3598fe");
}

}  // namespace
}  // namespace dewline::block
