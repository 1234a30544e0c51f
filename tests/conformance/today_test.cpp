// An estate of 150 rooms that are made from real buildings, on a simulated clock. docs/reference/today.md quotes the
// figures, which `conformance_tests '[estate]' -s` shows.
#include "service/today/today.hpp"

#include <map>
#include <random>

#include "service/site/applied_guidelines.hpp"
#include "service/today/wording.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/sources.hpp"
#include "tests/conformance/buildings.hpp"

namespace dewline::test {
namespace {

using namespace std::chrono_literals;
using std::chrono::days;
using Role = storage::Placement::Role;

constexpr Time monday = std::chrono::sys_days{std::chrono::year{2025} / 6 / 2} + 8h;
constexpr days history{100};
constexpr Time live_from = monday - days{3};
constexpr Seconds rise = 34h;
constexpr int rooms_in_a_site = 15;

struct Site {
  std::string building;
  std::string guideline;
};

const std::array sites{Site{"store", "bs-4971"},     Site{"store", "iso-11799-stacks"}, Site{"store", "ashrae-cool"},
                       Site{"church", "bizot"},      Site{"church", "ashrae-b"},        Site{"gallery", "bizot"},
                       Site{"gallery", "ashrae-a1"}, Site{"case", "aiccm-temperate"},   Site{"house", "bizot"},
                       Site{"attic", "ashrae-d"}};

struct Sensor {
  std::vector<Reading> readings;
  std::string gateway;
};

// The whole hours of the series before `end`, dated so that `end` is Monday morning.
std::vector<Reading> as_if_until_monday(const std::vector<Reading>& series, Time end) {
  auto part = part_of(series, end - history, end);
  std::erase_if(part, [](const Reading& one) { return one.time.time_since_epoch() % 1h != 0s; });
  for (Reading& reading : part) reading.time += monday - end;
  return part;
}

void add_to(Reading& reading, Quantity quantity, double amount) {
  const double sum = reading.values.get(quantity).value() + amount;
  reading.values.set(quantity, quantity == Quantity::rh ? std::clamp(sum, 1.0, 100.0) : sum);
}

// It is 17 °C and 55 %RH when the rise begins, and 72 %RH on Monday.
void make_strongroom(std::vector<Reading>& readings) {
  const Reading start = part_of(readings, earliest_time, monday - rise).back();
  const double start_pct = start.values.get(Quantity::rh).value();
  const double to_add_pct = 17 - (readings.back().values.get(Quantity::rh).value() - start_pct);
  for (Reading& reading : readings) {
    const double risen = std::max(0.0, to_hours(reading.time - (monday - rise)) / to_hours(rise));
    add_to(reading, Quantity::temperature, 17 - start.values.get(Quantity::temperature).value());
    add_to(reading, Quantity::rh, 55 - start_pct + risen * to_add_pct);
  }
}

class Estate {
 public:
  // Each site has another stretch of its building's record, and so its own season and weather. Its rooms are up to
  // 6 %RH and 2 K from that, and up to half a day behind it.
  explicit Estate(unsigned seed) : random_(seed) {
    rig.now = live_from;
    for (std::size_t at = 0; at < sites.size(); ++at) add_site(fmt::format("site-{}", at), sites.at(at));
    make_strongroom(sensors_.at("strongroom").readings);
    rig.write([&](storage::Transaction& tx) {
      for (const auto& [id, sensor] : sensors_) {
        const auto key = storage::sensors::find_or_create(tx, id, rig.now).key;
        storage::readings::add(tx, storage::sources::live(tx, key, storage::SourceKind::uplinks, rig.now),
                               part_of(sensor.readings, earliest_time, live_from));
      }
    });
    seal(rig, live_from);
  }

  // Hour by hour. Nothing comes through the gateway `dead`.
  void run_until(Time end, std::string_view dead = {}) {
    while (rig.now < end) {
      rig.now += 1h;
      std::vector<uplink::Event> events;
      for (const auto& [id, sensor] : sensors_) {
        if (sensor.gateway == dead) continue;
        for (const auto& [time, values] : part_of(sensor.readings, rig.now - 1h, rig.now)) {
          events.push_back({.kind = uplink::Event::Kind::uplink,
                            .sensor_id = id,
                            .time = time,
                            .counter = static_cast<std::uint32_t>(time.time_since_epoch() / 1h),
                            .decoded = fmt::format(R"({{"temperature": {}, "humidity": {}}})",
                                                   *values.get(Quantity::temperature), *values.get(Quantity::rh)),
                            .radio = {-90, 5, sensor.gateway}});
        }
      }
      rig.write([&](storage::Transaction& tx) { service::ingest(rig.context, tx, events).value(); });
      rig.evaluate();
    }
  }

  Rig rig;

 private:
  // From 0 to 1. The standard's distributions differ from one library to another.
  double draw() { return static_cast<double>(random_()) / std::mt19937::max(); }

  // Where the record has nearly all of its last week.
  Time draw_end(const std::vector<Reading>& series) {
    const Time first = series.front().time + history;
    for (;;) {
      const Time end = std::chrono::floor<std::chrono::hours>(first + draw() * (series.back().time - first));
      if (part_of(as_if_until_monday(series, end), monday - days{7}, monday).size() >= 166) return end;
    }
  }

  void add_site(const std::string& id, const Site& site) {
    const Building building = building_named(site.building);
    const Time end = draw_end(building.indoors);
    rig.write([&](storage::Transaction& tx) {
      storage::spaces::add(tx, {.id = id, .name = id, .kind = "site"});
      place(tx, id, Role::outdoor, {as_if_until_monday(building.outdoors, end), id});
      for (int at = 0; at < rooms_in_a_site; ++at) {
        const bool is_strongroom = id == "site-0" && at == 0;
        const std::string room = is_strongroom ? "strongroom" : fmt::format("{}-{}-{}", id, site.building, at);
        storage::spaces::add(tx, {.id = room,
                                  .parent = storage::spaces::find(tx, id).value().key,
                                  .name = room,
                                  .materials = is_strongroom ? "paper" : ""});
        place(tx, room, Role::air, {room_in(building, end), at < 9 ? id : id + "-annex"});
      }
    });
    const service::NewAppliedGuideline guideline{site.guideline, {.from = GivenTime{monday - history}}};
    REQUIRE(service::AppliedGuidelines{rig.context}.add({}, id, guideline));
  }

  std::vector<Reading> room_in(const Building& building, Time end) {
    auto readings = as_if_until_monday(building.indoors, end - std::chrono::hours{random_() % 12});
    const double damper_pct = 12 * draw() - 6;
    const double warmer_k = 4 * draw() - 2;
    for (Reading& reading : readings) {
      add_to(reading, Quantity::rh, damper_pct);
      add_to(reading, Quantity::temperature, warmer_k);
    }
    return readings;
  }

  // The sensor has its space's id.
  void place(storage::Transaction& tx, const std::string& id, Role role, Sensor sensor) {
    storage::placements::add(tx, {.space = storage::spaces::find(tx, id).value().key,
                                  .sensor = storage::sensors::find_or_create(tx, id, rig.now).key,
                                  .role = role});
    sensors_[id] = std::move(sensor);
  }

  std::mt19937 random_;
  std::map<std::string, Sensor> sensors_;
};

void check_estate(unsigned seed) {
  Estate estate{seed};
  estate.run_until(monday - 10h);
  estate.run_until(monday, "site-3-annex");
  service::Today today{estate.rig.context};
  today.refresher().run_round();
  estate.rig.write([](storage::Transaction& /*after the cache's writes*/) {});
  const service::today::Agenda agenda = today.agenda({});
  REQUIRE_FALSE(agenda.is_updating);

  std::string page = fmt::format("{}. {}", headline_of(agenda), summary_of(agenda));
  std::vector<std::string> places;
  std::vector<std::string_view> kinds;
  for (const auto& item : agenda.items) {
    const alert::Candidate& lead = item.lead();
    places.push_back(lead.alert.space.value_or(""));
    kinds.push_back(service::alerts::kind_of(lead.alert.finding.kind).model.name);
    page += fmt::format("\n{} {} {}, {}, {} + {} alerts, {:.1f} steps", name_of(lead.alert.finding.severity),
                        kinds.back(), places.back(), name_of(trend_of(lead, monday)), item.incident.size(),
                        item.related.size(), lead.baseline.steps_worse);
  }
  INFO(page);
  CHECK(std::ranges::find(places, "strongroom") - places.begin() < 3);
  CHECK(std::ranges::count(places, "strongroom") == 1);
  CHECK(std::ranges::count(kinds, "gateway") == 1);
  const auto is_of_its_rooms = [](const alert::Alert& one) {
    return one.state != alert::State::resolved && one.space.value().starts_with("site-3-");
  };
  CHECK(std::ranges::none_of(estate.rig.alerts("silent"), is_of_its_rooms));
  CHECK(agenda.unwatched_rooms == 6);
}

TEST_CASE("among 150 rooms, a strongroom that gets damp is in the first three, and a dead gateway is one item",
          "[estate]") {
  check_estate(GENERATE(1U, 2U));
}

TEST_CASE("the same holds in ten more estates", "[.][estate]") { check_estate(GENERATE(range(3U, 13U))); }

}  // namespace
}  // namespace dewline::test
