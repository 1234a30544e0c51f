#include <catch2/catch.hpp>

#include "core/series/xlsx.hpp"
#include "service/series/readings.hpp"
#include "service/transfer/export.hpp"
#include "service/transfer/imports.hpp"
#include "tests/service/scratch_application.hpp"
#include "tests/service/transfer/logger_file.hpp"

namespace dewline::service {
namespace {

struct WithFiles : test::ScratchApplication {
  const OpenFile attic =
      test::logger_file("sensor,time,temperature_c\nattic,2024-01-01T00:00:00Z,1.5\nattic,2024-01-01T01:00:00Z,2\n");
  const OpenFile vault = test::logger_file("sensor,time,temperature_c\nvault,2024-01-01T00:00:00Z,3\n");

  std::size_t readings_of(const std::string& sensor) const {
    const auto page = app.readings.page({SubjectKind::sensor, sensor}, {}, 100);
    return page ? page->items.size() : 0;
  }
};

TEST_CASE_METHOD(WithFiles, "an import is stored, listed and audited, and can be undone") {
  const ImportOutcome outcome = app.imports.add(admin, {.files = {attic}}).value().at(0);
  CHECK(outcome.stored == 2);
  CHECK(readings_of("attic") == 2);
  const std::string id = std::to_string(outcome.id.value());
  CHECK(app.imports.find(id).value().readings() == 2);
  CHECK(audit_trail().at(0).detail == "id: " + id);

  REQUIRE(app.imports.undo(admin, id));
  CHECK(readings_of("attic") == 0);
  CHECK(app.imports.list().empty());
  CHECK(app.imports.undo(admin, id).error().kind == ErrorKind::not_found);
  CHECK(audit_trail().size() == 2);
}

TEST_CASE_METHOD(WithFiles, "an import's preview and its repeat store nothing, but the requests are audited") {
  CHECK(app.imports.preview(admin, {.files = {attic}}).value().at(0).report.findings.readings == 2);
  CHECK(readings_of("attic") == 0);
  const ImportOutcome first = app.imports.add(admin, {.files = {attic}}).value().at(0);
  const ImportOutcome again = app.imports.add(admin, {.files = {attic}}).value().at(0);
  CHECK(again.is_repeat);
  CHECK(again.id == first.id);
  CHECK(again.duplicates() == 2);
  CHECK(app.imports.list().size() == 1);
  REQUIRE(audit_trail().size() == 3);
  CHECK(audit_trail().at(0).detail.empty());
}

TEST_CASE_METHOD(WithFiles, "an import by a command has an entry for each file that it stored") {
  const Caller command = Caller::at_command_line("import", "");
  REQUIRE(app.imports.preview(command, {.files = {attic}}));
  const auto outcomes = app.imports.add(command, {.files = {attic, vault}}).value();
  REQUIRE(app.imports.add(command, {.files = {vault}}));
  const auto trail = audit_trail();
  REQUIRE(trail.size() == 2);
  CHECK(trail.at(1).target == std::to_string(outcomes.at(0).id.value()));
  CHECK(trail.at(1).detail == "readings: 2");
  CHECK(trail.at(0).detail == "readings: 1");
}

TEST_CASE_METHOD(WithFiles, "an import stores no file if one of them is refused") {
  CHECK_FALSE(app.imports.add(admin, {.files = {attic, test::logger_file("no readings here")}}));
  CHECK(readings_of("attic") == 0);
  CHECK(app.imports.list().empty());
  CHECK(audit_trail().empty());
}

TEST_CASE_METHOD(WithFiles, "an import whose audit entry fails never shows, and an undo changes nothing") {
  const std::int64_t kept = app.imports.add(admin, {.files = {vault}}).value().at(0).id.value();
  storage::connect(location)->run("ALTER TABLE audit_entry RENAME TO out_of_reach", {}, {});
  CHECK_FALSE(app.imports.add(admin, {.files = {attic}}));
  CHECK_FALSE(app.imports.undo(admin, std::to_string(kept)));
  CHECK(readings_of("attic") == 0);
  CHECK(readings_of("vault") == 1);
  CHECK(app.imports.list().size() == 1);
}

TEST_CASE_METHOD(WithFiles, "an export names the sensor of each line, and imports as the same readings") {
  REQUIRE(app.imports.add(admin, {.files = {attic, vault}}));
  const Download all = app.exports.start({}).value();
  const std::string csv = test::text_of(all);
  CHECK(all.file_name == "readings.csv");
  CHECK_THAT(csv, Catch::StartsWith("time,sensor,name,temperature_c,rh_pct,") &&
                      Catch::Contains("\r\n2024-01-01T01:00:00Z,attic,attic,2,,") &&
                      Catch::Contains("\r\n2024-01-01T00:00:00Z,vault,vault,3,,"));
  CHECK(app.imports.preview(admin, {.files = {test::logger_file(csv)}}).value().at(0).report.findings.readings == 3);

  const Download one = app.exports.start({.format = export_formats.back(), .ids = {"vault"}}).value();
  CHECK(one.file_name == "vault.sqlite");
  CHECK(test::text_of(one).starts_with("SQLite format 3"));
  CHECK(app.exports.start({.ids = {"cellar"}}).error().kind == ErrorKind::not_found);
}

TEST_CASE_METHOD(WithFiles, "a workbook of several sheets imports whole, wherever it was cut into pieces") {
  series::XlsxWriter writer{"sensor", {"temperature_c"}};
  writer.set_subject("attic", "Attic");
  std::string file;
  for (int hour = 0; hour < 6; ++hour) {
    if (hour % 2 == 0) writer.begin_sheet({true});
    writer.add({.time = from_unix(1'700'000'000) + std::chrono::hours{hour}, .cells = {{20.5, 1}}});
    if (hour % 3 == 0) file += writer.take().value();
  }
  writer.finish();
  file += writer.take().value();
  CHECK(writer.take().value().empty());
  REQUIRE(app.imports.add(admin, {.files = {test::logger_file(file)}}));
  CHECK(readings_of("attic") == 6);
}

}  // namespace
}  // namespace dewline::service
