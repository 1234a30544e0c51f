#include "storage/series/uplinks.hpp"

#include <catch2/catch.hpp>
#include <random>

#include "storage/db/sql.hpp"
#include "storage/site/sensors.hpp"
#include "tests/scratch.hpp"

namespace dewline::storage {
namespace {

using namespace std::chrono_literals;

bool repeats(const Uplink& a, const Uplink& b) {
  return a.counter == b.counter && a.payload == b.payload && abs(a.time - b.time) <= (a.counter ? 600s : 0s);
}

TEST_CASE_METHOD(test::ScratchDatabase, "repeats are found in any order, whatever the writer remembers") {
  std::mt19937 chance{GENERATE(1U, 2U, 3U)};
  std::vector<Uplink> kept;
  std::vector<bool> found;
  std::vector<bool> expected;
  write([&](Transaction& tx) {
    Time time = from_unix(1'700'000'000);
    const SensorKey sensor = sensors::find_or_create(tx, "crypt", time).key;
    for (int step = 0; step < 400; ++step) {
      time += std::array{0s, 300s, 600s, 601s, 1200s, -601s}.at(chance() % 6);
      const Uplink uplink{.time = time,
                          .counter = std::array<std::optional<std::uint32_t>, 3>{std::nullopt, 0, 1}.at(chance() % 3),
                          .payload = {static_cast<std::uint8_t>(chance() % 2)}};
      if (chance() % 20 == 0) tx.connection().forget();
      found.push_back(uplinks::find_original(tx, sensor, uplink).has_value());
      expected.push_back(std::ranges::any_of(kept, [&](const Uplink& other) { return repeats(other, uplink); }));
      if (!expected.back()) uplinks::add(tx, sensor, kept.emplace_back(uplink));
    }
  });
  CHECK(found == expected);
  CHECK(std::ranges::count(expected, true) > 40);
}

}  // namespace
}  // namespace dewline::storage
