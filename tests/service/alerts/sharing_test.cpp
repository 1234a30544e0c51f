// Many sensors at once, and several servers.
#include <catch2/catch.hpp>
#include <set>

#include "service/alerts/last_round.hpp"
#include "tests/service/alerts/scenario.hpp"

namespace dewline::test {
namespace {

using service::alerts::Evaluator;

// Half of the sensors are in rooms of two, and the others are in no space. The limit is 65 %RH.
struct Building : Rig {
  std::vector<std::string> sensors;
  std::size_t places;

  explicit Building(std::size_t count) : places(count / 4 * 3) {
    add_rule(*this, {.kind = kind("band"), .quantity = "rh_pct", .limits = {.max = 65}, .hold = 0s, .clear = 0s});
    add_destination(*this, {.name = "pager", .kind = destination_kind("webhook")});
    write([&](storage::Transaction& tx) {
      storage::spaces::add(tx, {.id = "site", .name = "site", .kind = "site"});
      const auto site = storage::spaces::find(tx, "site")->key;
      for (std::size_t n = 0; n < count; ++n) {
        const auto key = storage::sensors::find_or_create(tx, sensors.emplace_back(fmt::format("s{}", n)), now).key;
        const std::string room = fmt::format("room-{}", n / 2);
        if (n >= count / 2) continue;
        if (n % 2 == 0) storage::spaces::add(tx, {.id = room, .parent = site, .name = room});
        storage::placements::add(tx, {0, storage::spaces::find(tx, room)->key, key});
      }
    });
  }

  void report(const Values& values) {
    now += 10min;
    std::vector<service::PostedReading> readings;
    readings.reserve(sensors.size());
    for (const std::string& sensor : sensors) readings.push_back(posted(sensor, now, values));
    post(readings);
  }

  void check_one_alert_for_each_place() const {
    std::set<std::string> seen;
    for (const alert::Alert& one : alerts("band")) CHECK(seen.insert(one.space.value_or(one.place)).second);
    CHECK(seen.size() == places);
  }

  bool is_being_judged() const {
    return database->read([&](const auto& snapshot) { return service::alerts::are_being_judged(snapshot, now); });
  }
};

void finish(Evaluator& server) {
  for (bool more = true; more;) more = server.work().value();
}

TEST_CASE("in a flood each place gets one alert, and each alert its messages") {
  Building building{320};
  building.report(dry);
  building.evaluate();
  building.report(air(20, 70));
  std::size_t messages_of_each = 1;
  SECTION("in the end") { building.evaluate(); }
  SECTION("though the server dies before it has queued them") {
    while (building.alerts().empty()) building.evaluator->work().value();
    building.evaluator.emplace(building.context);
    building.evaluate();
  }
  SECTION("though it is over before its turn") {
    building.report(dry);
    building.evaluate();
    messages_of_each = 2;
  }
  building.check_one_alert_for_each_place();
  std::map<std::int64_t, std::size_t> messages;
  for (const storage::Delivery& delivery : outbox(building)) ++messages[delivery.alert.value()];
  for (const alert::Alert& one : building.alerts()) CHECK(messages[one.id] == messages_of_each);
}

TEST_CASE("servers share the sensors and spaces") {
  Building building{40};
  building.evaluator.emplace(building.context, service::Share{0, 2});
  Evaluator other{building.context, {1, 2}};
  const auto evaluate_both = [&] {
    building.evaluate();
    finish(other);
  };
  for (int step = 0; step < 6; ++step) {
    building.report(dry);
    evaluate_both();
  }
  CHECK(building.is_being_judged());

  SECTION("so that each raises some of the alerts") {
    building.report(air(20, 70));
    building.evaluate();
    CHECK(building.alerts().size() > building.places / 4);
    CHECK(building.alerts().size() < building.places * 3 / 4);
    finish(other);
    building.check_one_alert_for_each_place();
  }
  SECTION("and an outage is still one alert for the site, and one for the sensors in no space") {
    for (int step = 0; step < 12; ++step) {
      building.now += 10min;
      evaluate_both();
    }
    REQUIRE(building.alerts().size() == 2);
    for (const alert::Alert& one : building.alerts()) CHECK(one.finding.value == 20);
    CHECK(building.alerts("network").size() == 2);
    building.report(dry);
    evaluate_both();
    for (const alert::Alert& one : building.alerts()) CHECK(one.state == State::resolved);
  }
  SECTION("and a share that nobody judges shows, until it is taken over") {
    for (int step = 0; step < 2; ++step) {
      building.report(air(20, 70));
      building.evaluate();
    }
    CHECK_FALSE(building.is_being_judged());
    SECTION("by the one that is left") {
      building.evaluator.emplace(building.context);
      building.evaluate();
    }
    SECTION("by all of three") {
      for (const std::size_t index : {0, 1, 2}) {
        CHECK_FALSE(building.is_being_judged());
        building.evaluator.emplace(building.context, service::Share{index, 3});
        building.evaluate();
      }
    }
    CHECK(building.is_being_judged());
    building.check_one_alert_for_each_place();
    for (const alert::Alert& one : building.alerts()) CHECK(one.finding.time == building.now - 10min);
  }
}

}  // namespace
}  // namespace dewline::test
