#include "service/platform/time_zones.hpp"

#include <catch2/catch.hpp>

namespace dewline::service {
using namespace std::chrono_literals;

TEST_CASE("a zone is found by its name in any case, or by its offset") {
  CHECK(find_time_zone("europe/berlin").value().name() == "Europe/Berlin");
  CHECK(find_time_zone("GMT-3:30").value().name() == "UTC-03:30");
  CHECK(find_time_zone("GMT-3:30").value().offset_at(from_unix(0)) == -210min);
  CHECK(find_time_zone("+00:00").value().name() == "UTC");
  CHECK_FALSE(find_time_zone("Europe/Atlantis"));
}

TEST_CASE("a wall clock's reading can mean one instant, two or none") {
  const Time spring = *parse_time("2026-03-29T01:00:00Z");
  const Time autumn = *parse_time("2026-10-25T01:00:00Z");
  const TimeZone berlin = find_time_zone("Europe/Berlin").value();
  const auto instants = [&](const char* clock) { return berlin.to_utc(TimeZone{}.to_local(*parse_time(clock))); };

  CHECK(instants("2026-10-25T02:30:00Z").earlier == autumn - 30min);
  CHECK(instants("2026-10-25T02:30:00Z").later == autumn + 30min);
  CHECK(instants("2026-10-25T03:00:00Z").earlier == autumn + 1h);
  CHECK(instants("2026-03-29T02:30:00Z").skipped);
  CHECK(instants("2026-03-29T03:00:00Z").later == spring);
}

TEST_CASE("a date is the moment when its day begins in the zone, even if that has no midnight") {
  const Time spring = *parse_time("2026-03-08T05:00:00Z");
  const TimeZone havana = find_time_zone("America/Havana").value();
  CHECK(parse_time("2026-03-07", havana) == spring - 24h);
  CHECK(parse_time("2026-03-08", havana) == spring);
  CHECK(parse_time("2026-03-09", havana) == spring + 23h);
  CHECK(parse_time("2026-03-08T05:00:00Z", havana) == spring);
  CHECK(parse_time("9999-12-31", havana) == latest_time);
  CHECK(parse_time("0001-01-01", TimeZone::fixed(1h)) == earliest_time);
}

TEST_CASE("summer time goes on after 2037") {
  const TimeZone berlin = find_time_zone("Europe/Berlin").value();
  CHECK(berlin.offset_at(*parse_time("2040-03-25T00:59:59Z")) == 1h);
  CHECK(berlin.offset_at(*parse_time("2040-03-25T01:00:00Z")) == 2h);
  CHECK(parse_time("2090-07-01", berlin) == parse_time("2090-06-30T22:00:00Z"));
}

}  // namespace dewline::service
