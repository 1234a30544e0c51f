// An installation too large to be judged while someone waits.
#include <catch2/catch.hpp>

#include "core/json/json.hpp"
#include "service/alerts/alerts.hpp"
#include "service/alerts/last_round.hpp"
#include "service/risk/level_finder.hpp"
#include "service/risk/yearly_review.hpp"
#include "service/site/overview.hpp"
#include "service/site/sensors.hpp"
#include "service/site/spaces.hpp"
#include "service/today/today.hpp"
#include "service/today/wording.hpp"
#include "storage/series/cache.hpp"
#include "storage/site/calibrations.hpp"
#include "storage/site/guidelines.hpp"
#include "tests/service/alerts/scenario.hpp"

namespace dewline::test {
namespace {

using service::Freshness;
using service::Overview;
using std::chrono::days;
using storage::Snapshot;
using storage::Transaction;

// Of every ten sensors, nine are in three rooms, and one has left its room. They report at different minutes.
struct Estate : Rig {
  explicit Estate(int sensor_count) : count(sensor_count) {
    write([&](Transaction& tx) {
      storage::spaces::add(tx, {.id = "site", .name = "site", .kind = "site"});
      const auto site = storage::spaces::find(tx, "site")->key;
      for (int n = 0; n < count; ++n) {
        const std::string room = room_of(n);
        if (!storage::spaces::find(tx, room)) storage::spaces::add(tx, {.id = room, .parent = site, .name = room});
        const auto sensor = storage::sensors::find_or_create(tx, sensor_id(n), now).key;
        const TimeRange stay{.to = n % 10 == 9 ? now - days{1} : latest_time};
        storage::placements::add(tx, {0, storage::spaces::find(tx, room)->key, sensor, stay});
        if (n % 10 == 1) storage::calibrations::add(tx, {.sensor = sensor, .quantity = Quantity::rh, .first = {0, 1}});
      }
    });
    now -= days{3};
    report_for(days{3}, 4h);
  }
  ~Estate() { database.reset(); }  // waiting writes refer to the context

  static std::string sensor_id(int n) { return fmt::format("s{:04}", n); }
  static std::string room_of(int n) { return fmt::format("room-{:03}-{}", n / 10, n % 10 % 3); }

  void report_for(Seconds length, Seconds step, const Values& values = air(12, 30)) {
    std::vector<service::PostedReading> readings;
    for (const Time end = now + length; now < end;) {
      now += step;
      for (int n = 0; n < count; ++n) readings.push_back(posted(sensor_id(n), now - n % 10 * 1min, values));
    }
    post(readings);
  }

  // That the RH has been over 20 % for months, at every sensor.
  void open_old_alerts() {
    const alert::Finding found{kind("band"), "rh_pct", alert::Severity::warning, now - days{90}, now, 30, 20};
    write([&](Transaction& tx) {
      for (int n = 0; n < count; ++n) {
        const storage::SubjectKey about{storage::sensors::find(tx, sensor_id(n))->key,
                                        storage::spaces::find(tx, room_of(n))->key};
        storage::alerts::add(tx, sensor_id(n), about, {.finding = found, .place = room_of(n), .opened_at = now});
      }
    });
    REQUIRE(service::alerts::note_round(context));
  }

  // In every third room, with a sensor outdoors for the site.
  void add_cold_walls() {
    write([&](Transaction& tx) {
      for (int n = 2; n < count; n += 10) {
        storage::Space room = storage::spaces::find(tx, room_of(n)).value();
        room.temperature_factor = 0.5;
        storage::spaces::update(tx, room);
      }
      storage::placements::add(tx, {.space = storage::spaces::find(tx, "site")->key,
                                    .sensor = storage::sensors::find_or_create(tx, "outdoors", now).key,
                                    .role = storage::Placement::Role::outdoor});
    });
    post({posted("outdoors", now - 1h, air(2, 80))});
  }

  // For every tenth sensor, which so has two sources.
  void send_uplinks() {
    write([&](Transaction& tx) {
      for (int n = 3; n < count; n += 10) {
        const uplink::Event event{.kind = uplink::Event::Kind::uplink,
                                  .sensor_id = sensor_id(n),
                                  .model_hint = "cayenne-lpp",
                                  .time = now,
                                  .port = 1,
                                  .payload = parse_hex("01670078").value()};
        service::ingest(context, tx, {event}).value();
      }
    });
  }

  void refresh() {
    overview.refresher().run_round();
    today.refresher().run_round();
    write([](Transaction& /*after_the_caches_writes*/) {});
  }

  using Verdicts = std::set<std::pair<Freshness, risk::Level>>;
  Verdicts verdicts() const {
    Verdicts all;
    const Overview::Listing listing = overview.list({});
    for (const auto& row : listing.spaces) all.emplace(row.levels.freshness, row.level);
    for (const auto& row : listing.sensors) all.emplace(row.levels.freshness, row.level);
    return all;
  }

  int count;
  Overview overview{context};
  service::Today today{context};
};

TEST_CASE("rooms that are judged side by side for a period get the levels that each gets alone") {
  Estate estate{70};
  for (int hour = 1; hour <= 12; ++hour)
    estate.post({posted(Estate::sensor_id(41), estate.now + hour * 1h, air(20, 99))});
  estate.now += 12h;
  const TimeRange period{estate.now - days{3}, estate.now};
  std::set<risk::Level> seen;
  for (const auto& row : estate.overview.list({}, period).spaces) {
    const service::Levels alone = estate.database->read([&](const Snapshot& snapshot) {
      return service::LevelFinder{estate.context, snapshot, period, estate.now}.of(
          storage::spaces::find(snapshot, row.id).value());
    });
    CHECK(row.levels.parts == alone.parts);
    seen.insert(row.level);
  }
  CHECK(seen.size() > 1);
}

TEST_CASE("a large estate's levels say how fresh they are, and none that is being worked out looks good") {
  using enum Freshness;
  using enum risk::Level;
  using Verdicts = Estate::Verdicts;
  Estate estate{60};
  CHECK(estate.verdicts() == Verdicts{{pending, unknown}});
  estate.refresh();
  REQUIRE(estate.verdicts() == Verdicts{{current, good}});

  SECTION("after a reading that comes on time") {
    estate.report_for(10min, 10min);
    CHECK(estate.verdicts() == Verdicts{{recent, good}});
  }
  SECTION("after a backlog") {
    estate.report_for(days{1}, 2h, wall_at(8));
    CHECK(estate.verdicts() == Verdicts{{behind, good}});
    estate.refresh();
    CHECK(estate.verdicts() == Verdicts{{current, risk}});
  }
  SECTION("after a late reading, for its sensor and the spaces around it alone") {
    estate.post({posted("s0004", estate.now - 1h, air(12, 30))});
    std::set<std::string> marked;
    const Overview::Listing listing = estate.overview.list({});
    const auto note = [&](const auto& row) {
      if (row.levels.freshness != current) marked.insert(row.id);
    };
    std::ranges::for_each(listing.spaces, note);
    std::ranges::for_each(listing.sensors, note);
    CHECK(marked == std::set<std::string>{"room-000-1", "s0004", "site"});
  }
  SECTION("after a guideline for the site") {
    estate.write([](Transaction& tx) {
      storage::guidelines::apply(
          tx, {.space = storage::spaces::find(tx, "site")->key, .definition = R"({"name": "dry", "max_rh_pct": 10})"});
    });
    CHECK(estate.verdicts() == Verdicts{{pending, unknown}});
    estate.refresh();
    CHECK(estate.verdicts() == Verdicts{{current, risk}});
  }
  SECTION("after a late reading, the other rooms do not vouch for the site's guideline") {
    estate.write([](Transaction& tx) {
      storage::guidelines::apply(
          tx, {.space = storage::spaces::find(tx, "site")->key, .definition = R"({"name": "lax", "max_rh_pct": 90})"});
    });
    estate.refresh();
    estate.post({posted("s0004", estate.now - 1h, air(12, 99))});
    const auto spaces = estate.overview.list({}).spaces;
    CHECK(std::ranges::find(spaces, "site", &Overview::SpaceRow::id)->levels.guidelines() == unknown);
  }
  SECTION("while only time passes, also for a site that has no sensor but one outdoors") {
    estate.add_cold_walls();
    estate.now += 1min;
    estate.refresh();
    estate.now += 1min;
    for (const auto& verdict : estate.verdicts()) CHECK(verdict.first == current);
  }
  SECTION("after the cache is emptied") {
    estate.write(storage::cache::forget_all);
    CHECK(estate.verdicts() == Verdicts{{pending, unknown}});
  }
}

TEST_CASE("Today gives no all-clear for a large estate while its standing alerts may have got worse") {
  using service::today::Status;
  Estate estate{60};
  estate.now += days{3};  // so that the first readings are among the weeks compared
  estate.report_for(days{1}, 4h);
  estate.open_old_alerts();
  const auto agenda = [&] { return estate.today.agenda({}); };
  CHECK(agenda().status() == Status::starting);
  estate.refresh();
  CHECK(agenda().status() == Status::all_clear);
  CHECK(agenda().standing.size() == 60);
  CHECK(agenda().learning_rooms == 24);

  estate.report_for(10min, 10min);
  CHECK_FALSE(agenda().is_updating);

  estate.report_for(days{1}, 4h, air(20, 70));
  REQUIRE(service::alerts::note_round(estate.context));
  CHECK(agenda().status() == Status::starting);
  CHECK_THAT(summary_of(agenda()), Catch::Contains("may change in a moment"));
  estate.refresh();
  CHECK(agenda().status() == Status::needs_attention);
  CHECK(agenda().standing.empty());
}

TEST_CASE("the review of a large estate calls no alert standing that has got worse") {
  Estate estate{60};
  estate.now += days{3};
  estate.report_for(days{1}, 4h);
  estate.open_old_alerts();
  const service::YearlyReview review{estate.context, estate.today};
  CHECK(review.list({}).value().standing.size() == 60);

  estate.report_for(days{1}, 4h, air(20, 70));
  CHECK(review.list({}).value().standing.empty());
}

TEST_CASE("the latest wall of a room follows the readings indoors and out, although it is cached") {
  Estate estate{10};
  estate.add_cold_walls();
  const auto wall_c = [&] {
    const auto room = service::Spaces{estate.context}.get({}, "room-000-2").value();
    estate.write([](Transaction& /*after_the_caches_writes*/) {});
    CHECK(room.latest.value().derived.dew_point_c.has_value());
    return room.latest->measured.get(Quantity::surface_temperature).value();
  };
  CHECK(wall_c() == 7);  // half way from 2 to 12 °C
  CHECK(wall_c() == 7);
  estate.post({posted("outdoors", estate.now - 5min, air(-2, 80))});
  CHECK(wall_c() == 5);
  estate.report_for(10min, 10min, air(10, 30));
  CHECK(wall_c() == 4);
}

// For each page, with nothing cached, with all of it current, and with all of it behind.
std::map<std::string, std::int64_t> statement_counts(int sensor_count) {
  Estate estate{sensor_count};
  estate.add_cold_walls();
  estate.send_uplinks();
  estate.open_old_alerts();
  // One thread gets the same connection each time, and PostgreSQL counts the runs of its prepared statements.
  const auto so_far = [&] {
    return estate.database->read([](const Snapshot& snapshot) {
      return storage::select_value<std::int64_t>(snapshot,
                                                 "SELECT sum(generic_plans + custom_plans) FROM pg_prepared_statements")
          .value();
    });
  };
  std::map<std::string, std::int64_t> counts;
  const auto count_all = [&](std::string_view occasion) {
    const auto count = [&](std::string_view page, auto ask) {
      const std::int64_t before = so_far();
      ask();
      estate.write([](Transaction& /*after_the_caches_writes*/) {});
      counts[fmt::format("{}, {}", page, occasion)] = so_far() - before;
    };
    count("overview", [&] { estate.overview.list({}); });
    count("today", [&] { estate.today.agenda({}); });
    count("sensors", [&] { service::Sensors{estate.context}.list({}); });
    count("spaces", [&] { service::Spaces{estate.context}.list({}); });
    count("alerts", [&] { service::Alerts{estate.context}.list({}, {}, 1000).value(); });
  };
  count_all("pending");
  estate.refresh();
  count_all("current");
  estate.report_for(days{1}, 12h);
  count_all("behind");
  return counts;
}

TEST_CASE("on PostgreSQL, ten times the sensors take no more statements") {
  if (std::getenv("TEST_POSTGRES") == nullptr) return;
  const auto few = statement_counts(60);
  const auto many = statement_counts(600);
  for (const auto& [page, count] : few) {
    CAPTURE(page);
    CHECK(count > 1);
    CHECK(many.at(page) == count);
  }
}

}  // namespace
}  // namespace dewline::test
