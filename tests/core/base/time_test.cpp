#include "core/base/time.hpp"

#include "core/base/time_zone.hpp"
#include "core/sensor/reporting_interval.hpp"
#include "tests/property.hpp"

namespace dewline {
using namespace std::chrono_literals;

TEST_CASE("every accepted spelling of a time gives the same instant") {
  const auto* text = GENERATE("2026-03-01T00:00:00Z", "2026-03-01t00:00:00.999999999z", "2026-03-01 01:30:00+01:30",
                              "2026-02-28T19:00:00-05:00", "2026-03-01", "1772323200", "1772323200999");
  CHECK(parse_time(text) == from_unix(1772323200));
}

TEST_CASE("what is not a time is refused") {
  const auto* text = GENERATE("", "yesterday", "2026-02-30", "2026-03-01T00:00:00", "2026-03-01T24:00:00Z",
                              "2026-03-01T00:00:00.Z", "2026-03-01T00:00:00+0100", "1e300", "nan", "0000-01-01");
  CHECK_FALSE(parse_time(text));
}

TEST_CASE("a formatted time reads back, whatever the offset") {
  test::check_property([] {
    const Time time = from_unix(*rc::gen::resize(100, rc::gen::inRange<std::int64_t>(-5'000'000'000, 9'000'000'000)));
    const Seconds offset{*rc::gen::resize(100, rc::gen::inRange(-50'000, 50'000))};
    RC_ASSERT(parse_rfc3339(format_rfc3339(time, offset)) == time);
  });
}

TEST_CASE("a duration is a positive number and a unit") {
  CHECK(parse_duration("15m") == 900s);
  CHECK(parse_duration("2w") == 336h);
  for (const auto* text : {"", "h", "0h", "-1h", "1.5h", "10", "99999999999999999d"}) CHECK_FALSE(parse_duration(text));
}

TEST_CASE("a wall clock's reading can mean one instant, two or none") {
  const Time spring = *parse_time("2026-03-29T01:00:00Z");
  const Time autumn = *parse_time("2026-10-25T01:00:00Z");
  const TimeZone berlin{"Berlin", [=](Time time) { return time >= spring && time < autumn ? 2h : 1h; }};
  const auto instants = [&](const char* clock) { return berlin.to_utc(TimeZone{}.to_local(*parse_time(clock))); };

  CHECK(instants("2026-10-25T02:30:00Z").earlier == autumn - 30min);
  CHECK(instants("2026-10-25T02:30:00Z").later == autumn + 30min);
  CHECK(instants("2026-10-25T03:00:00Z").earlier == autumn + 1h);
  CHECK(instants("2026-03-29T02:30:00Z").skipped);
  CHECK(instants("2026-03-29T03:00:00Z").later == spring);
}

TEST_CASE("a date is the moment when its day begins in the zone, even if that has no midnight") {
  const Time spring = *parse_time("2026-03-08T05:00:00Z");
  const TimeZone havana{"Havana", [=](Time time) { return time >= spring ? -4h : -5h; }};
  CHECK(parse_time("2026-03-07", havana) == spring - 24h);
  CHECK(parse_time("2026-03-08", havana) == spring);
  CHECK(parse_time("2026-03-09", havana) == spring + 23h);
  CHECK(parse_time("2026-03-08T05:00:00Z", havana) == spring);
  CHECK(parse_time("9999-12-31", havana) == latest_time);
  CHECK(parse_time("0001-01-01", TimeZone::fixed(1h)) == earliest_time);
}

TEST_CASE("the gap limit follows a slow sensor's interval, but not stray readings") {
  const Time start = from_unix(0);
  CHECK(gap_limit(usual_interval(std::vector{start, start + 6h, start + 12h, start + 90h})) == 12h);
  CHECK(gap_limit(usual_interval(std::vector{start, start + 1min, start + 2min, start + 3min})) == 2h);
  CHECK(gap_limit(usual_interval(std::vector{start, start + 900h})) == 2h);
  CHECK(gap_limit(900h) == 48h);
}

}  // namespace dewline
