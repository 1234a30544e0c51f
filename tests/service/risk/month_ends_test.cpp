#include "service/risk/month_ends.hpp"

#include <cmath>

#include "service/risk/band_months.hpp"
#include "storage/series/cache.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/sources.hpp"
#include "storage/site/calibrations.hpp"
#include "storage/site/spaces.hpp"
#include "tests/scratch.hpp"
#include "tests/service/risk/plain_pass.hpp"

namespace dewline::service {
namespace {

using namespace std::chrono_literals;
using std::chrono::days;
using storage::Snapshot;
using storage::Transaction;

constexpr Time date(int year, int month, int day) {
  return std::chrono::sys_days{std::chrono::year{year} / month / day};
}

// Twenty whole months in a lit crypt that floods in the first, and is damp now and then. The last ten weeks are rows.
struct Crypt : test::ScratchDatabase {
  static constexpr TimeRange record{date(2024, 1, 1) + 7min, date(2025, 9, 10)};
  static constexpr TimeRange last_year{record.to - days{365}, record.to};
  std::optional<Context> context;
  storage::SensorKey sensor{};
  storage::SourceKey source{};
  SubjectKind kind = SubjectKind::sensor;

  Crypt() {
    start();
    write([&](Transaction& tx) {
      sensor = storage::sensors::find_or_create(tx, "crypt", record.to).key;
      source = storage::sources::live(tx, sensor, storage::SourceKind::posted, record.to);
      storage::readings::add(tx, source, readings_in({record.from, date(2025, 7, 1)}));
      for (Time day = date(2025, 7, 1); day < record.to; day += 24h)
        storage::readings::add(tx, source, readings_in({day, day + 24h}));
    });
  }
  ~Crypt() { database.reset(); }  // waiting writes refer to the context

  void start() {
    context.emplace(*database, Settings{}, [] { return record.to + 24h; });
  }

  static std::vector<Reading> readings_in(TimeRange range) {
    std::vector<Reading> readings;
    for (Time time = range.from; time < range.to; time += 130min) {
      const double day = to_hours(time - record.from) / 24;
      Reading& reading = readings.emplace_back(Reading{time});
      reading.values.set(Quantity::temperature, 18 + 4 * std::sin(day / 58));
      reading.values.set(Quantity::rh, day < 30 ? 97 : 70 + 18 * std::sin(day / 5));
      reading.values.set(Quantity::lux, 30 + 30 * std::sin(day * 6));
    }
    return readings;
  }

  template <class Visit>
  void read(Visit visit) {
    database->read([&](const Snapshot& snapshot) { visit(snapshot, find_subject(snapshot, kind, "crypt").value()); });
    write([](Transaction& /*after_the_caches_writes*/) {});
  }

  // Gives what `ask(JudgedReadings&)` counts.
  template <class Ask>
  std::size_t count_of(Ask ask) {
    std::size_t count = 0;
    read([&](const Snapshot& snapshot, const Subject& subject) {
      const JudgedSeries series = judged_series_of(subject, &*context);
      JudgedReadings readings{snapshot, series, record.to};
      count = ask(readings);
    });
    return count;
  }

  std::size_t months_judged_by(const risk::Options& options) {
    return count_of([&](JudgedReadings& readings) {
      MonthEnds months{readings, options};
      months.tallies_of(last_year);
      return months.judged_count();
    });
  }

  std::size_t months_judged() {
    const std::size_t count = months_judged_by({});
    check(last_year);
    return count;
  }

  void check(TimeRange range) {
    read([&](const Snapshot& snapshot, const Subject& subject) {
      test::check_against_plain_pass(*context, snapshot, subject, range);
    });
  }
};

TEST_CASE_METHOD(Crypt, "a month is judged once, and again only after a change in or before it") {
  CHECK(months_judged() == 20);
  CHECK(months_judged() == 0);

  reopen();
  start();
  write([&](Transaction& tx) {
    storage::readings::add(tx, source, readings_in({record.to, record.to + 3h}));
    while (storage::readings::needs_sealing(tx, record.to)) storage::readings::seal_some(tx, record.to);
  });
  CHECK(months_judged() == 0);

  write([&](Transaction& tx) {
    storage::readings::add(tx, source, readings_in({date(2025, 6, 9) + 1s, date(2025, 6, 9) + 2s}));
  });
  CHECK(months_judged() == 3);

  write([&](Transaction& tx) {
    storage::calibrations::add(
        tx, {.sensor = sensor, .quantity = Quantity::rh, .period = {.from = date(2025, 5, 20)}, .first = {0, 2}});
  });
  CHECK(months_judged() == 4);

  write([&](Transaction& tx) { storage::cache::forget_all(tx); });
  CHECK(months_judged() == 20);
}

TEST_CASE_METHOD(Crypt, "a new primary or an exclusion leaves a room's earlier months as they were") {
  kind = SubjectKind::space;
  storage::SpaceKey room{};
  write([&](Transaction& tx) {
    storage::spaces::add(tx, {.id = "crypt", .name = "Crypt"});
    room = storage::spaces::find(tx, "crypt").value().key;
    storage::placements::add(tx, {.space = room, .sensor = sensor, .primary = true});
  });
  CHECK(months_judged() == 20);

  write([&](Transaction& tx) {
    const storage::SensorKey other = storage::sensors::find_or_create(tx, "other", record.to).key;
    storage::placements::add(tx,
                             {.space = room, .sensor = other, .period = {.from = date(2025, 8, 9)}, .primary = true});
  });
  CHECK(months_judged() == 1);

  write([&](Transaction& tx) {
    storage::annotations::add(
        tx, {.space = room},
        {.kind = storage::Annotation::Kind::exclusion, .period = {date(2025, 7, 2), date(2025, 7, 9)}});
  });
  CHECK(months_judged() == 2);
}

TEST_CASE_METHOD(Crypt, "any period from cached months agrees with one plain pass") {
  for (const TimeRange range : {TimeRange{date(2025, 7, 14), date(2025, 7, 15)},
                                {date(2025, 3, 1), date(2025, 4, 1)},
                                {date(2024, 1, 1) + 6h, date(2025, 1, 1) + 6h},
                                {date(2023, 5, 5), date(2025, 9, 11)},
                                {date(2023, 5, 5), date(2023, 6, 5)}}) {
    check(range);
  }
}

TEST_CASE_METHOD(Crypt, "a guideline's months are judged once, and apart from the hazards'") {
  months_judged_by({});
  const auto months_held_against = [&](const risk::Guideline& guideline) {
    const risk::Options options{.guidelines = {{guideline}}};
    CHECK(months_judged_by(options) == 0);
    const std::size_t count = count_of([&](JudgedReadings& readings) {
      BandMonths months{readings, guideline, last_year, options};
      months.tally_of(last_year);
      return months.judged_count();
    });
    read([&](const Snapshot& snapshot, const Subject& subject) {
      test::check_against_plain_pass(*context, snapshot, subject, last_year, options.guidelines);
    });
    return count;
  };
  risk::Guideline own{.name = "own", .band = {.rh_pct = {55, 80}, .max_rh_swing_pct = 3}};
  CHECK(months_held_against(own) == 13);
  CHECK(months_held_against(risk::find_guideline("bizot").value()) == 13);
  CHECK(months_held_against(own) == 0);
  own.band.rh_pct.max = 75;
  CHECK(months_held_against(own) == 13);
}

TEST_CASE_METHOD(Crypt, "new limits of light redo only the months in which light fell") {
  write([&](Transaction& tx) {
    storage::annotations::add(tx, {.sensor = sensor},
                              {.kind = storage::Annotation::Kind::exclusion, .period = {.to = date(2025, 6, 1)}});
    std::vector<Reading> dark = readings_in({record.from, date(2025, 6, 1)});
    for (Reading& reading : dark) reading.values.clear(Quantity::lux);
    const storage::SensorKey other = storage::sensors::find_or_create(tx, "dark", record.to).key;
    storage::readings::add(tx, storage::sources::live(tx, other, storage::SourceKind::posted, record.to), dark);
    storage::spaces::add(tx, {.id = "crypt", .name = "Crypt"});
    for (const storage::SensorKey one : {sensor, other})
      storage::placements::add(tx, {.space = storage::spaces::find(tx, "crypt").value().key, .sensor = one});
  });
  kind = SubjectKind::space;
  CHECK(months_judged_by({.light_budget_lux_hours = 1000}) == 20);
  CHECK(months_judged() == 3);
}

TEST_CASE_METHOD(Crypt, "earlier years cost nothing once they are judged, and a change in them still counts") {
  const auto add_days = [&](TimeRange range) {
    write([&](Transaction& tx) { storage::readings::add(tx, source, readings_in(range)); });
  };
  const auto months_visited = [&] {
    return count_of([&](JudgedReadings& readings) {
      const risk::Options options;
      MonthEnds months{readings, options};
      months.tallies_of(last_year);
      return months.visited_count();
    });
  };
  for (int year = 2014; year < 2023; ++year) add_days({date(year, 6, 1), date(year, 6, 4)});
  CHECK(months_visited() == 136);
  CHECK(months_visited() == 21);
  check(last_year);

  add_days({date(2023, 11, 1), date(2023, 12, 30)});
  CHECK(months_visited() == 45);
  CHECK(months_visited() == 21);
  check(last_year);
  check({date(2023, 3, 1), date(2024, 3, 1)});
}

TEST_CASE_METHOD(Crypt, "other settings do not use the cached months, and do not replace them") {
  months_judged();
  read([&](const Snapshot& snapshot, const Subject& subject) {
    const TimeRange day{record.to - 24h, record.to};
    const auto index_with = [&](const risk::Options& options) {
      return *assess(snapshot, judged_series_of(subject), day, record.to, options).mold.vtt_index;
    };
    CHECK(index_with({.comparisons = false}) > 2);
    CHECK(index_with({.comparisons = false, .vtt_class = risk::VttClass::resistant}) < 0.5);
    CHECK(index_with({.what_if = {.rh_pct = {{}, 60}}, .comparisons = false}) == 0);
  });
  CHECK(months_judged() == 0);
}

}  // namespace
}  // namespace dewline::service
