#include "storage/db/copy.hpp"

#include <catch2/catch.hpp>
#include <fstream>
#include <sstream>

#include "storage/db/catalog.hpp"
#include "storage/db/installation.hpp"
#include "tests/scratch.hpp"

namespace dewline::storage {
namespace {

using Catch::Contains;

std::string content_of(const std::string& path) {
  return (std::ostringstream{} << std::ifstream{path, std::ios::binary}.rdbuf()).str();
}

Result<std::int64_t> copy_quietly(const std::string& from, const std::string& to) {
  return storage::copy(from, to, [](double /*fraction*/) {});
}

TEST_CASE("an older database is copied as it is, there and back, and only the copy is upgraded") {
  const test::ScratchFolder folder;
  const std::string source = folder.file("old.db");
  const std::string there = test::new_location(folder);
  const std::size_t older = newest_format() - 1;
  REQUIRE(prepare(source, older));
  connect(source)->run("INSERT INTO setting VALUES ('a', 'b')", {}, {});
  connect(source)->run("PRAGMA journal_mode = DELETE", {}, {});  // as in a backup
  const std::string before = content_of(source);

  CHECK(copy_quietly(source, there) == 1);
  CHECK(copy_quietly(there, folder.file("back.db")) == 1);
  CHECK_THAT(copy_quietly(source, source).error().message, Contains("not empty"));
  CHECK((content_of(source) == before));
  CHECK(Catalog{there}.format() == older);

  const auto back = Database::open(folder.file("back.db")).value();
  CHECK(back->read([](const Snapshot& snapshot) { return settings::get(snapshot, "a"); }) == "b");
  CHECK_THAT(copy_quietly(source, folder.file("back.db")).error().message, Contains("not empty"));
}

TEST_CASE("a source that cannot be copied is named, and nothing is made or changed") {
  const test::ScratchFolder folder;
  std::ofstream{folder.file("empty.db")}.close();
  std::ofstream{folder.file("notes.txt")} << std::string(200, 'x');
  std::ofstream{folder.file("other.db")}.close();
  connect(folder.file("other.db"))->run("PRAGMA user_version = 1", {}, {});
  REQUIRE(prepare(folder.file("newer.db")));
  connect(folder.file("newer.db"))->run("PRAGMA user_version = 999", {}, {});
  const auto [name, cause] = GENERATE(table<std::string, std::string>({{"missing.db", "no database"},
                                                                       {"empty.db", "is empty"},
                                                                       {"notes.txt", "not a database"},
                                                                       {"other.db", "another program"},
                                                                       {"newer.db", "newer Dewline"}}));
  const std::string before = content_of(folder.file(name));
  CHECK_THAT(copy_quietly(folder.file(name), folder.file("copy.db")).error().message,
             Contains(name) && Contains(cause));
  CHECK((content_of(folder.file(name)) == before));
  CHECK(std::distance(std::filesystem::directory_iterator{folder.file("")}, {}) == 4);
}

}  // namespace
}  // namespace dewline::storage
