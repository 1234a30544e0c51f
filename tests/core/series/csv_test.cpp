#include "core/series/csv.hpp"

#include <catch2/catch.hpp>

namespace dewline::series {
namespace {

std::string line_of(const CsvWriter& csv, const Row& row) {
  std::string text;
  csv.append_line(text, row);
  return text;
}

TEST_CASE("a CSV line has the wanted fields in the wanted units, and an empty cell for what is unknown") {
  const Columns columns{psychro::UnitSystem::imperial, parse_selection("rh_pct,temperature_c,lux").value()};
  Observation observation{from_unix(0)};
  observation.measured.set(Quantity::temperature, 20.01);
  observation.measured.set(Quantity::lux, 50);
  Row row;
  columns.fill(row, observation);
  CHECK(CsvWriter{}.header(columns.observation_headings()) == "time,temperature_f,rh_pct,lux\r\n");
  CHECK(line_of(CsvWriter{}, row) == "1970-01-01T00:00:00Z,68.018,,50\r\n");
}

TEST_CASE("a bucket has a count, and three cells for each field") {
  const Columns columns{psychro::UnitSystem::metric, parse_selection("temperature_c,rh_pct").value()};
  Bucket bucket{.range = {from_unix(0), from_unix(3600)}, .count = 3};
  bucket.values.at(1) = {.count = 3, .milli_sum = 151'000, .milli_min = 50'000, .milli_max = 51'000};
  Row row;
  columns.fill(row, bucket);
  CHECK(columns.bucket_headings().size() == row.cells.size());
  CHECK(line_of(CsvWriter{}, row) == "1970-01-01T00:00:00Z,3,,,,50,50.333,51\r\n");
}

TEST_CASE("CSV for Excel has semicolons and decimal commas, and a name cannot start a formula") {
  CsvWriter csv{/*decimal_comma=*/true};
  csv.set_subject("attic", R"(=Attic "east")");
  CHECK(csv.header({"sensor", "name"}) == "\uFEFFtime;sensor;name\r\n");
  CHECK(line_of(csv, {from_unix(0), std::chrono::hours{1}, {{-0.5, 2}}}) ==
        "1970-01-01T01:00:00+01:00;attic;\"'=Attic \"\"east\"\"\";-0,5\r\n");
}

}  // namespace
}  // namespace dewline::series
