// What packing must keep and what it must gain. The model test in ../series holds its readings against a plain model.
#include <catch2/catch.hpp>
#include <random>

#include "service/ops/housekeeping.hpp"
#include "service/transfer/imports.hpp"
#include "service/transfer/reading_sorter.hpp"
#include "storage/db/sql.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/sources.hpp"
#include "storage/series/sweep.hpp"
#include "storage/series/version.hpp"
#include "tests/scratch.hpp"
#include "tests/service/transfer/logger_file.hpp"

namespace dewline::service {
namespace {

using namespace std::chrono_literals;
using std::chrono::days;
using storage::Snapshot;
using storage::Transaction;

constexpr Time new_year = std::chrono::sys_days{std::chrono::year{2025} / 1 / 1};

constexpr TimeRange night(int day, Seconds length = 24h) {
  return {new_year + days{day}, new_year + days{day} + length};
}

struct Nights : test::ScratchDatabase {
  Context context{*database, {}, [] { return new_year + days{400}; }};
  ~Nights() { database.reset(); }  // waiting writes refer to the context

  std::string import(TimeRange period, int celsius, Seconds interval = 1h) {
    std::string text = "sensor,time,temperature_c\n";
    for (Time time = period.from; time < period.to; time += interval) {
      text += fmt::format("hall,{},{}\n", format_rfc3339(time), celsius);
    }
    return std::to_string(Imports{context}.add({}, {.files = {test::logger_file(text)}}).value().at(0).id.value());
  }

  // As an import does that is under way.
  void delay_packing() {
    write(
        [&](Transaction& tx) { storage::sources::create_hidden(tx, {}, storage::SourceKind::import, context.now()); });
  }

  void pack() {
    write(storage::discard_unfinished_work);
    REQUIRE(tidy_up(context));
  }

  template <class Query>
  auto ask(Query query) {
    return database->read([&](const Snapshot& snapshot) {
      return query(snapshot, storage::sensors::find(snapshot, "hall").value().key);
    });
  }

  std::vector<storage::Source> sources() { return ask(storage::sources::visible); }

  std::vector<HeldReading> readings() {
    return ask(
        [](const Snapshot& snapshot, auto key) { return storage::readings::of_sensor(snapshot, key, {}, 9999); });
  }

  std::vector<Time> holds() {
    std::vector<Time> ends;
    for (const HeldReading& reading : readings()) ends.push_back(reading.holds_until);
    return ends;
  }

  storage::Version version() {
    return ask([](const Snapshot& snapshot, auto key) {
      storage::Version found;
      found.include(snapshot, key);
      return found;
    });
  }

  std::int64_t count(const std::string& table) {
    return database->read([&](const Snapshot& snapshot) {
      return storage::select_value<std::int64_t>(snapshot, "SELECT count(*) FROM " + table).value();
    });
  }
};

TEST_CASE_METHOD(Nights, "nightly files in any order become one block a month, and their overlaps another") {
  const auto [length, source_count] = GENERATE(table<Seconds, std::size_t>({{24h, 1}, {30h, 2}}));
  std::vector<int> order(40);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::shuffle(order, std::mt19937{source_count});
  if (GENERATE(false, true)) delay_packing();
  for (const int day : order) import(night(day, length), day);
  pack();
  CHECK(sources().size() == source_count);
  CHECK(count("block") == static_cast<std::int64_t>(2 * source_count));
  CHECK(count("reading") == 0);
}

TEST_CASE_METHOD(Nights, "packing changes no value's hold, whatever the pace of each file") {
  delay_packing();
  for (int day = 0; day < 20; ++day) import(night(day, 24h + 1s), day);  // each shares just midnight with the next
  import(night(20, days{3}), 1, 6h);
  import(night(23), 2, 24h);
  import(night(24, days{3}), 3, 6h);
  import(night(27), 4, 10min);
  REQUIRE(sources().size() == 24);
  const auto before = holds();
  pack();
  CHECK(sources().size() == 3);
  CHECK((holds() == before));
}

TEST_CASE_METHOD(Nights, "the next night's file is an append to the caches, and an undo changes only its month") {
  std::vector<std::string> ids;
  ids.reserve(40);
  for (int day = 0; day < 40; ++day) ids.push_back(import(night(day, 30h), day));
  const TimeRange january = night(0, days{31});
  const storage::Version before = version();
  import(night(40, 30h), 40);
  const storage::Version after = version();
  CHECK(after.apart_from_appends() == before.apart_from_appends());
  CHECK(after.of(january) == before.of(january));
  CHECK(after.of({}) != before.of({}));

  const std::int64_t revision = sources().at(0).revision;
  REQUIRE(Imports{context}.undo({}, ids.at(35)));
  CHECK(version().of(january) == before.of(january));
  CHECK(version().of({}) != after.of({}));
  CHECK(sources().at(0).revision > revision);
}

TEST_CASE_METHOD(Nights, "no import is packed past one that is under way, which would take precedence") {
  import(night(0), 0);
  storage::SourceKey slow{};
  Reading reading{night(1).from};
  reading.values.set(Quantity::temperature, 5);
  write([&](Transaction& tx) {
    slow = storage::imports::add_part(tx, storage::imports::begin(tx, "", Bytes{0}, context.now()), context.now());
    storage::imports::fill_part(tx, slow, std::array{reading});
  });
  import(night(1), 1);
  write([&](Transaction& tx) {
    storage::imports::show_part(tx, slow, storage::sensors::find(tx, "hall")->key, 1, reading.time, reading.time);
  });
  pack();
  CHECK(readings().at(24).values == reading.values);
}

TEST_CASE_METHOD(Nights, "undoing every packed import leaves nothing, even if a block is damaged") {
  const std::array ids{import(night(0, 30h), 0), import(night(1, 30h), 1), import(night(40), 2)};
  write(
      [](Transaction& tx) { storage::execute(tx, "UPDATE block SET content = ? WHERE reading_count = 24", Bytes{1}); });
  REQUIRE(Imports{context}.undo({}, ids[2]));
  CHECK(count("block") == 2);
  REQUIRE(Imports{context}.undo({}, ids[0]));
  CHECK(readings().size() == 30);
  REQUIRE(Imports{context}.undo({}, ids[1]));
  pack();
  for (const std::string table : {"source", "block", "import_piece", "month_revision"}) CHECK(count(table) == 0);
}

TEST_CASE("readings come sorted and merged from any number of runs") {
  const std::size_t entries_in_memory = GENERATE(7, 1100, 10'000);
  std::mt19937 chance{entries_in_memory};
  ReadingSorter sorter{entries_in_memory};
  std::map<std::pair<std::size_t, Time>, Measurements> expected;
  for (int n = 0; n < 3000; ++n) {
    ReadingSorter::Entry entry{chance() % 200, {from_unix(static_cast<std::int64_t>(chance() % 20) * 600 - 6000)}};
    entry.reading.values.restore_steps(quantities.at(chance() % quantities.size()).quantity, n - 1500);
    expected[{entry.sensor, entry.reading.time}].fill_from(entry.reading.values);
    REQUIRE(sorter.add(entry));
  }
  auto next = expected.begin();
  sorter.for_each([&](const ReadingSorter::Entry& entry) {
    REQUIRE((next->first == std::pair{entry.sensor, entry.reading.time} && next->second == entry.reading.values));
    ++next;
  });
  CHECK((next == expected.end()));
}

}  // namespace
}  // namespace dewline::service
