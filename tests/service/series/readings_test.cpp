#include "service/series/readings.hpp"

#include <catch2/catch.hpp>

#include "tests/service/scratch_application.hpp"
#include "tests/service/transfer/logger_file.hpp"

namespace dewline::service {
namespace {

using namespace std::chrono_literals;

struct WithReadings : test::ScratchApplication {
  const SubjectId attic{SubjectKind::sensor, "attic"};
  const Time start = std::chrono::sys_days{std::chrono::year{2024} / 1 / 1};

  WithReadings() {
    const OpenFile file = test::logger_file(
        "sensor,time,temperature_c,rh_pct\n"
        "attic,2024-01-01T00:00:00Z,10,50\n"
        "attic,2024-01-01T00:30:00Z,11,50\n"
        "attic,2024-01-01T01:00:00Z,20,50\n");
    REQUIRE(app.imports.add(admin, {.files = {file}}));
  }
};

TEST_CASE_METHOD(WithReadings, "readings come in pages, with what follows from them") {
  const auto first = app.readings.page(attic, {}, 2).value();
  REQUIRE(first.items.size() == 2);
  CHECK(first.next.has_value());
  const auto last = app.readings.page(attic, {.from = first.next.value().time}, 1).value();
  CHECK_FALSE(last.next.has_value());
  CHECK(last.items.at(0).time == start + 1h);
  CHECK(last.items.at(0).derived.dew_point_c.value() == Approx(9.27).margin(0.01));
}

TEST_CASE_METHOD(WithReadings, "readings come in buckets of a given width, or of one that gives so many points") {
  const Buckets hourly = app.readings.buckets(attic, {.step = series::Step{1h}}).value();
  REQUIRE(hourly.items.size() == 2);
  CHECK(hourly.items.front().count == 2);
  CHECK(hourly.items.front().values.at(0).mean() == 10.5);
  CHECK(app.readings.buckets(attic, {.range = {start, start + 24h}, .points = 24}).value().step.span == 1h);
  CHECK(app.readings.buckets(attic, {.points = 1}).value().items.size() == 1);
}

TEST_CASE_METHOD(WithReadings, "readings as CSV are in the zone and the units that were asked for") {
  const SeriesQuery query{.range = {.from = start + 1h},
                          .wanted = series::parse_selection("temperature_c").value(),
                          .zone = TimeZone::fixed(2h)};
  const Download file = app.readings.csv(attic, query, psychro::UnitSystem::imperial).value();
  CHECK(file.file_name == "attic.csv");
  CHECK(test::text_of(file) == "time,temperature_f\r\n2024-01-01T03:00:00+02:00,68\r\n");
}

TEST_CASE_METHOD(WithReadings, "readings are refused for a query that makes no sense") {
  CHECK(app.readings.page(attic, {}, 0).error().message.starts_with("limit:"));
  CHECK(app.readings.page({SubjectKind::space, "attic"}, {}, 1).error().kind == ErrorKind::not_found);
  CHECK(app.readings.buckets(attic, {}).error().message == "Give either every or points.");
  CHECK(app.readings.buckets(attic, {.points = 0}).error().message.starts_with("points:"));
  CHECK(app.readings.csv(attic, {.step = series::one_day, .points = 5}, {}).error().message.starts_with("points:"));
}

}  // namespace
}  // namespace dewline::service
