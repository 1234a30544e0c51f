#include <catch2/catch.hpp>
#include <fstream>
#include <future>
#include <map>

#include "storage/db/catalog.hpp"
#include "storage/db/group_writer.hpp"
#include "storage/db/installation.hpp"
#include "storage/db/postgres/connection.hpp"
#include "storage/db/sqlite/connection.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/sources.hpp"
#include "storage/site/sensors.hpp"
#include "tests/property.hpp"
#include "tests/scratch.hpp"

namespace dewline::storage {
namespace {

using Catch::Contains;
using test::ScratchDatabase;

constexpr Time start = from_unix(1'700'000'000);

TEST_CASE("a failed migration changes nothing, and a corrected one keeps the data") {
  const test::ScratchFolder folder;
  const std::string path = test::new_location(folder);
  const auto migrate = is_postgres(path) ? postgres::prepare : sqlite::prepare;
  const EmbeddedFile first{"1", "CREATE TABLE reading (air DOUBLE PRECISION); INSERT INTO reading VALUES (19.5)"};
  const EmbeddedFile second{"2", "ALTER TABLE reading ADD COLUMN probe REAL"};
  REQUIRE(migrate(path, std::array{first}));

  REQUIRE_FALSE(migrate(path, std::array{first, second, EmbeddedFile{"3", "not sql"}}));
  REQUIRE(migrate(path, std::array{first, second}));  // would fail had the column survived
  const auto connection = connect(path);
  CHECK(select_value<double>(Snapshot{*connection}, "SELECT air FROM reading WHERE probe IS NULL") == 19.5);
  CHECK_THAT(migrate(path, std::array{first}).error().message, Contains("newer Dewline"));
}

TEST_CASE("what is not our database is refused") {
  const test::ScratchFolder folder;
  std::ofstream{folder.file("notes.txt")} << std::string(200, 'x');
  std::ofstream{folder.file("other.db")}.close();
  sqlite::connect(folder.file("other.db"))->run("CREATE TABLE theirs (x)", {}, {});
  CHECK_THAT(Database::open(folder.file("notes.txt")).error().message, Contains("not a database"));
  CHECK_THAT(Database::open(folder.file("other.db")).error().message, Contains("another program"));
  CHECK_THAT(Database::open(folder.file("no/such.db")).error().message, Contains("No such file"));
  CHECK_FALSE(Database::open(":memory:"));
}

TEST_CASE_METHOD(ScratchDatabase, "any text and any bytes come back as they were") {
  const auto connection = connect(location);
  const std::vector<std::string> pieces{"a", "?", "'", "é", {'\0'}, "\xFF", "\xF4\x8F", "\xBC", "\x80", "\U0010FF41"};
  test::check_property([&] {
    std::string text;
    for (const auto& piece : *rc::gen::container<std::vector<std::string>>(rc::gen::elementOf(pieces))) text += piece;
    const Snapshot snapshot{*connection};
    RC_ASSERT(select_value<std::string>(snapshot, "SELECT ? || '?'", text) == text + '?');
    RC_ASSERT(select_value<std::string>(snapshot, "SELECT ?", bytes_of(text)) == text);
  });
}

TEST_CASE_METHOD(ScratchDatabase, "numbers come back as they were, also from a sum and after a NULL") {
  database->read([](const Snapshot& snapshot) {
    CHECK_FALSE(select_value<std::int64_t>(snapshot, "SELECT ?", nullptr));
    for (const std::int64_t number : {0L, -1L, 10'000L, 123'456'789'012L, INT64_MIN, INT64_MAX}) {
      CHECK(select_value<std::int64_t>(snapshot, "SELECT ?", number) == number);
      CHECK(select_value<std::int64_t>(snapshot, "SELECT sum(?)", number) == number);
    }
    CHECK(select_value<double>(snapshot, "SELECT ?", -0.1) == -0.1);
    CHECK(select_value<double>(snapshot, "SELECT avg(hour) FROM hour_of_day") == 11.5);
  });
}

TEST_CASE_METHOD(ScratchDatabase, "deferred calls give and store what they would one by one") {
  write(
      [](Transaction& tx) { execute(tx, "CREATE TABLE tally (name TEXT PRIMARY KEY, n BIGINT, x DOUBLE PRECISION)"); });
  const std::vector<std::string> names{"a", "b,", "{\"}", "NULL", "", "\xFF?"};
  using Tally = std::pair<std::int64_t, std::optional<double>>;
  const auto connection = connect(location);
  const auto agrees_with_a_map = [&] {
    connection->roll_back();
    connection->begin_write();
    Transaction tx{*connection};
    std::map<std::string, Tally> expected;
    for (const auto& [at, has_x] : *rc::gen::arbitrary<std::vector<std::pair<std::uint8_t, bool>>>()) {
      const std::string& name = names[at % names.size()];
      const auto x = has_x ? std::optional{at / 4.0} : std::nullopt;
      execute_later(tx,
                    "INSERT INTO tally (name, n, x) VALUES (?, 1, ?) "
                    "ON CONFLICT (name) DO UPDATE SET n = tally.n + 1, x = excluded.x",
                    name, x);
      expected[name] = {expected[name].first + 1, x};
    }
    std::map<std::string, Tally> found;
    for (const std::string& name : names) {
      const auto keep = [&found, &name](const Row& row) { row.read(found[name].first, found[name].second); };
      select_later(tx, keep, "SELECT n, x FROM tally WHERE name = ?", name);
    }
    flush(tx);
    RC_ASSERT_FALSE(found != expected);
  };
  test::check_property(agrees_with_a_map, 30);
}

TEST_CASE_METHOD(ScratchDatabase, "a deferred statement that breaks a constraint fails its own job alone") {
  std::promise<void> release;
  const auto hold_the_writer = [&](Transaction& /*tx*/) {
    release.get_future().wait();
    return Result<>{};
  };
  database->write_later(hold_the_writer, [](const Result<>& /*outcome*/) {});
  std::vector<int> failed;
  for (int n = 0; n < 40; ++n) {
    const auto job = [n](Transaction& tx) {
      execute_later(tx, "INSERT INTO deleted_sensor (key) VALUES (?)", 100 + n);
      execute_later(tx, "INSERT INTO deleted_sensor (key) VALUES (?)", n == 7 || n == 39 ? 3 : n);
      return Result<>{};
    };
    database->write_later(job, [n, &failed](const Result<>& outcome) {
      if (!outcome) failed.push_back(n);
    });
  }
  release.set_value();
  reopen();
  CHECK(failed == std::vector{7, 39});
  database->read([](const Snapshot& snapshot) {
    CHECK(select_value<int>(snapshot, "SELECT count(*) FROM deleted_sensor") == 2 * 38);
  });
}

TEST_CASE_METHOD(ScratchDatabase, "a writer forgets what it knows when another may have written") {
  write([](Transaction& tx) { tx.connection().memo<int>() = 1; });
  int remembered = 0;
  const auto recall = [&](Transaction& tx) { remembered = tx.connection().memo<int>(); };
  write(recall);
  CHECK(remembered == (is_postgres(location) ? 0 : 1));
  REQUIRE(Database::open(location).value()->write([](Transaction& tx) {
    settings::set(tx, "a", "b");
    return Result<>{};
  }));
  write(recall);
  CHECK(remembered == 0);
}

TEST_CASE_METHOD(ScratchDatabase, "the engines have the same tables and columns") {
  REQUIRE(sqlite::migrations().size() == postgres::migrations().size());
  if (!is_postgres(location)) return;
  REQUIRE(prepare(folder.file("twin.db")));
  Tables ours = Catalog{location}.tables();
  for (const auto& [name, columns] : Catalog{folder.file("twin.db")}.tables()) {
    INFO(name);
    CHECK(ours[name] == columns);
    ours.erase(name);
  }
  CHECK(ours.empty());
}

TEST_CASE_METHOD(ScratchDatabase, "a job that fails in a group is undone alone, and a full queue refuses") {
  std::promise<void> begun;
  std::promise<void> release;
  const auto hold_the_writer = [&](Transaction& /*tx*/) {
    begun.set_value();
    release.get_future().wait();
    return Result<>{};
  };
  database->write_later(hold_the_writer, [](const Result<>& /*outcome*/) {});
  begun.get_future().wait();

  std::vector<std::optional<Result<>>> outcomes(GroupWriter::max_waiting_jobs + 1);
  std::size_t announced = 0;
  for (std::size_t n = 0; n < outcomes.size(); ++n) {
    const auto job = [n, &announced](Transaction& tx) -> Result<> {
      settings::set(tx, std::to_string(n), "x");
      tx.after_commit([&announced] { ++announced; });
      if (n == 1) return invalid("No.");
      if (n == 2) throw std::logic_error{"bug"};
      if (n == 4) throw std::bad_alloc{};
      return {};
    };
    database->write_later(job, [&outcome = outcomes[n]](Result<> result) { outcome = std::move(result); });
  }
  CHECK(outcomes.back()->error().kind == ErrorKind::unavailable);
  release.set_value();
  database.reset();

  CHECK(outcomes[1]->error().kind == ErrorKind::invalid);
  CHECK(outcomes[2]->error().kind == ErrorKind::internal);
  CHECK(outcomes[4]->error().kind == ErrorKind::unavailable);
  CHECK(announced == GroupWriter::max_waiting_jobs - 3);
  Database::open(location).value()->read([](const Snapshot& snapshot) {
    for (const int n : {0, 1, 2, 3, 4}) CHECK(settings::get(snapshot, std::to_string(n)).has_value() == (n % 3 == 0));
  });
}

using Model = std::map<Time, Measurements>;

// Adds random readings to the source, and to what the sensor should show if no later source took precedence.
void add_random_readings(Transaction& tx, SourceKey source, Model& model) {
  for (const auto& [second, is_rh, value] :
       *rc::gen::arbitrary<std::vector<std::tuple<std::uint8_t, bool, std::uint8_t>>>()) {
    Reading reading{start + Seconds{second % 40}};
    reading.values.set(is_rh ? Quantity::rh : Quantity::temperature, value % 100);
    readings::add(tx, source, std::array{reading});
    model[reading.time].fill_from(reading.values);
  }
}

Model read_in_pages(const Snapshot& snapshot, SensorKey sensor, std::size_t limit, Order order) {
  Model found;
  for (TimeRange rest;;) {
    const auto page = readings::of_sensor(snapshot, sensor, rest, limit, order);
    for (const HeldReading& reading : page) RC_ASSERT(found.emplace(reading.time, reading.values).second);
    if (page.size() < limit) return found;
    rest = order == Order::oldest_first ? TimeRange{page.back().time + Seconds{1}} : TimeRange{.to = page.back().time};
  }
}

TEST_CASE_METHOD(ScratchDatabase,
                 "sources merge by quantity: uplinks first, then the earliest, and never hidden ones") {
  const auto connection = connect(location);
  const auto agrees_with_the_model = [&] {
    connection->roll_back();
    connection->begin_write();
    Transaction tx{*connection};
    const SensorKey sensor = sensors::find_or_create(tx, "crypt", start).key;
    const SourceKey hidden = sources::create_hidden(tx, sensor, SourceKind::import, start);
    const SourceKey imported = sources::create_hidden(tx, sensor, SourceKind::import, start);
    const SourceKey posted = sources::live(tx, sensor, SourceKind::posted, start);
    const SourceKey uplinks = sources::live(tx, sensor, SourceKind::uplinks, start);
    sources::show(tx, imported);
    Model model;
    Model unseen;
    for (const SourceKey source : {uplinks, imported, posted}) add_random_readings(tx, source, model);
    add_random_readings(tx, hidden, unseen);

    const auto limit = *rc::gen::inRange<std::size_t>(1, 50);
    RC_ASSERT_FALSE(read_in_pages(tx, sensor, limit, Order::oldest_first) != model);
    RC_ASSERT_FALSE(read_in_pages(tx, sensor, limit, Order::newest_first) != model);
  };
  test::check_property(agrees_with_the_model, is_postgres(location) ? 50 : 300);
}

TEST_CASE_METHOD(ScratchDatabase, "a slow sensor's values hold for twice its interval, whatever range is asked for") {
  const auto [interval_h, holds_h] = GENERATE(table<int, int>({{1, 2}, {6, 12}, {100, 48}}));
  std::vector<Reading> series(10);
  for (int n = 0; Reading & reading : series) {
    reading.time = start + std::chrono::hours{interval_h * n++};
    reading.values.set(Quantity::temperature, 20);
  }
  SensorKey sensor{};
  write([&](Transaction& tx) {
    sensor = sensors::find_or_create(tx, "crypt", start).key;
    readings::add(tx, sources::live(tx, sensor, SourceKind::posted, start), series);
  });
  const auto first =
      database->read([&](const Snapshot& snapshot) { return readings::of_sensor(snapshot, sensor, {}, 1); });
  CHECK(first.at(0).holds_until == start + std::chrono::hours{holds_h});
}

}  // namespace
}  // namespace dewline::storage
