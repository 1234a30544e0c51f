#include <catch2/catch.hpp>

#include "core/sensor/health.hpp"
#include "core/series/step.hpp"
#include "tests/core/one_summer.hpp"
#include "tests/property.hpp"

namespace dewline::series {
namespace {

using namespace std::chrono_literals;

Time at(std::string_view text) { return parse_time(text).value(); }

TimeZone berlin_in_2025() { return test::berlin_with_summer({at("2025-03-30T01:00:00Z"), at("2025-10-26T01:00:00Z")}); }

TEST_CASE("buckets begin where the wall clock says") {
  const auto [step, time, from, to] = GENERATE(table<std::string, std::string, std::string, std::string>({
      {"1d", "2025-03-30T12:00:00Z", "2025-03-30T00:00:00+01:00", "2025-03-31T00:00:00+02:00"},
      {"6h", "2025-10-26T03:00:00Z", "2025-10-26T00:00:00+02:00", "2025-10-26T06:00:00+01:00"},
      {"1h", "2025-10-26T01:30:00Z", "2025-10-26T02:00:00+01:00", "2025-10-26T03:00:00+01:00"},
      {"1w", "2025-01-01T12:00:00Z", "2024-12-30T00:00:00+01:00", "2025-01-06T00:00:00+01:00"},
      {"3mo", "2025-03-31T22:30:00Z", "2025-04-01T00:00:00+02:00", "2025-07-01T00:00:00+02:00"},
      {"1y", "1965-06-01T00:00:00Z", "1965-01-01T00:00:00+01:00", "1966-01-01T00:00:00+01:00"},
  }));
  CAPTURE(step);
  CHECK(format_step(parse_step(step).value()) == step);
  CHECK(bucket_around(at(time), parse_step(step).value(), berlin_in_2025()) == TimeRange{at(from), at(to)});
}

TEST_CASE("the step for a number of points never gives more buckets") {
  test::check_property([] {
    const Time from = at("2025-03-29") + Seconds{*rc::gen::inRange(0, 200'000)};
    const TimeRange range{from, from + Seconds{*rc::gen::inRange(1, 1000) * *rc::gen::element(1, 300, 90'000)}};
    const auto points = *rc::gen::inRange<std::size_t>(1, 200);
    const TimeZone zone = berlin_in_2025();
    const Step step = step_for(range, points, zone);
    std::size_t count = 0;
    for (Time time = range.from; time < range.to; ++count) {
      const TimeRange bucket = bucket_around(time, step, zone);
      RC_ASSERT(bucket.contains(time));
      time = bucket.to;
    }
    RC_ASSERT(count <= points);
  });
}

TEST_CASE("a join or an impossible jump of the counter is no loss") {
  health::PacketCount packets;
  const Time start = at("2025-01-01");
  packets.add_frame(start, 1);
  CHECK_FALSE(packets.loss_pct());
  packets.add_frame(start + 1h, 3);
  packets.add_join();
  packets.add_frame(start + 2h, 9);
  packets.add_frame(start + 3h, 4'000'000'000);
  CHECK(packets.lost() == 1);
  CHECK(packets.restarts() == 2);
  CHECK(packets.loss_pct() == 20);
}

TEST_CASE("a battery's trend needs a week, and gives the days left") {
  health::Trend level;
  for (int day = 0; day <= 10; ++day) {
    level.add(at("2025-01-01") + std::chrono::days{day}, 50 - day / 2.0);
    CHECK(level.change_per_30_days().has_value() == (day >= 7));
  }
  CHECK(*level.change_per_30_days() == Approx(-15));
  CHECK(*level.days_until_zero() == Approx(90));
}

}  // namespace
}  // namespace dewline::series
