#include "core/base/time.hpp"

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

TEST_CASE("RFC 3339 is read strictly, leap seconds included") {
  CHECK(parse_rfc3339("2016-12-31T23:59:60.5Z") == parse_rfc3339("2016-12-31T23:59:59-00:00"));
  CHECK(parse_rfc3339("1970-01-01T23:59:00+23:59") == from_unix(0));
  for (const auto* text :
       {"2026-3-1T0:0:0.000000Z", "2026-03-01T00:00:00+01:60", "2026-03-01T00:00:00+24:00", "2026-03-01T00:00:61Z",
        "2026-03-01T00:00:00Z ", "2026-03-01T00:00:00.5", "2026-13-01T00:00:00Z"}) {
    CAPTURE(text);
    CHECK_FALSE(parse_rfc3339(text));
  }
}

TEST_CASE("a time is written with its offset in whole minutes") {
  CHECK(format_rfc3339(earliest_time) == "0001-01-01T00:00:00Z");
  CHECK(format_rfc3339(from_unix(0), -210min) == "1969-12-31T20:30:00-03:30");
  CHECK(format_rfc3339(from_unix(0), 53min + 28s) == "1970-01-01T00:53:00+00:53");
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

TEST_CASE("the gap limit follows a slow sensor's interval, but not stray readings") {
  const Time start = from_unix(0);
  CHECK(gap_limit(usual_interval(std::vector{start, start + 6h, start + 12h, start + 90h})) == 12h);
  CHECK(gap_limit(usual_interval(std::vector{start, start + 1min, start + 2min, start + 3min})) == 2h);
  CHECK(gap_limit(usual_interval(std::vector{start, start + 900h})) == 2h);
  CHECK(gap_limit(900h) == 48h);
}

}  // namespace dewline
