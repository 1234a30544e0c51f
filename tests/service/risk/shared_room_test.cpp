// A room with several sensors whose readings jitter, pause and differ in what they measure. Whatever is spared or
// cached, the answers must be those of the plain way.
#include <cmath>
#include <random>

#include "core/base/month.hpp"
#include "service/diagnosis/comparisons.hpp"
#include "service/risk/recent_air.hpp"
#include "service/series/space_history.hpp"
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
using storage::Placement;
using storage::Snapshot;
using storage::Transaction;

class SharedRoom : public test::ScratchDatabase {
 public:
  static constexpr Time start = std::chrono::sys_days{std::chrono::year{2023} / 2 / 1};

  SharedRoom(unsigned seed, days length, Seconds interval) : now(start + length), chance_(seed), interval_(interval) {
    write([&](Transaction& tx) {
      storage::spaces::add(tx, {.id = "room", .name = "Room"});
      room = storage::spaces::find(tx, "room").value();
    });
  }
  ~SharedRoom() { database.reset(); }  // waiting writes refer to the context

  int below(int count) { return static_cast<int>(chance_() % static_cast<unsigned>(count)); }
  Time some_time() { return start + Seconds{below(static_cast<int>((now - start).count()))}; }
  TimeRange some_period() {
    const Time one = some_time();
    const Time other = some_time();
    return {std::min(one, other), std::max(one, other) + 1s};
  }

  storage::SensorKey add_sensor(Placement placement, TimeRange lit = {start, start}) {
    placement.space = room.key;
    write([&](Transaction& tx) {
      placement.sensor = storage::sensors::find_or_create(tx, fmt::format("s{}", ++sensor_count_), now).key;
      storage::placements::add(tx, placement);
    });
    send(placement.sensor, {start, now - days{3}}, lit);
    for (Time day = now - days{3}; day < now; day += days{1}) send(placement.sensor, {day, day + days{1}}, lit);
    return placement.sensor;
  }

  void send(storage::SensorKey sensor, TimeRange range, TimeRange lit = {start, start}, double rh_error_pct = 0) {
    std::vector<Reading> readings;
    for (Time time = range.from + Seconds{below(600)}; time < range.to; time += interval_ + Seconds{below(3) * 5}) {
      if (below(700) == 0) time += std::chrono::hours{below(100)};
      if (time >= range.to) break;
      const double day = to_hours(time - start) / 24;
      Reading& reading = readings.emplace_back(Reading{time});
      reading.values.set(Quantity::temperature, 19 + 5 * std::sin(day / 58) + 2 * std::sin(day * 6.283));
      if (below(300) > 0)
        reading.values.set(Quantity::rh, 58 + rh_error_pct + 20 * std::sin(day / 9) + 0.1 * below(30));
      if (lit.contains(time)) reading.values.set(Quantity::lux, below(100));
      reading.values.set(Quantity::battery_voltage, 3);
    }
    write([&](Transaction& tx) {
      storage::readings::add(tx, storage::sources::live(tx, sensor, storage::SourceKind::posted, now), readings);
    });
  }

  template <class Visit>
  void read(Visit visit) {
    database->read(visit);
    write([](Transaction& /*after_the_caches_writes*/) {});
  }

  Time now;
  Context context{*database, Settings{}, [this] { return now; }};
  storage::Space room;

 private:
  std::mt19937 chance_;
  Seconds interval_;
  int sensor_count_ = 0;
};

// Short pages read every sensor.
void check_long_pages(const Snapshot& snapshot, const History& history, TimeRange range) {
  std::vector<HeldReading> plain;
  for (TimeRange left = range; !left.empty();) {
    const auto page = history.page(snapshot, left, 200, storage::Order::newest_first);
    plain.insert(plain.end(), page.begin(), page.end());
    left.to = page.empty() ? left.from : page.back().time;
  }
  std::ranges::reverse(plain);
  std::vector<HeldReading> given;
  for_each_reading(snapshot, history, range, [&](const HeldReading& one) { given.push_back(one); });
  REQUIRE(std::ranges::equal(given, plain, [](const HeldReading& a, const HeldReading& b) {
    return a.time == b.time && a.values == b.values && a.holds_until == b.holds_until;
  }));
}

TEST_CASE("a room's series are the same where its hidden sensors are not read") {
  const unsigned seed = GENERATE(range(1U, 5U));
  CAPTURE(seed);
  SharedRoom world{seed, days{100}, 20min};
  world.add_sensor({});
  const storage::SensorKey second = world.add_sensor({});
  world.add_sensor({}, {.from = world.now - days{2}});
  world.add_sensor({.period = world.some_period(), .primary = seed % 2 == 0}, world.some_period());
  world.add_sensor({.period = world.some_period(), .role = Placement::Role::cold_spot});
  world.write([&](Transaction& tx) {
    storage::annotations::add(tx, {.sensor = second},
                              {.kind = storage::Annotation::Kind::exclusion, .period = world.some_period()});
  });
  world.read([&](const Snapshot& snapshot) {
    std::vector all{history_of(snapshot, world.room), judged_history_of(snapshot, world.room)};
    for (const SecondarySeries& other : secondary_series(snapshot, world.room)) all.push_back(other.judged_history);
    for (const auto& history : all) {
      check_long_pages(snapshot, *history, {});
      for (int round = 0; round < 2; ++round) check_long_pages(snapshot, *history, world.some_period());
    }
  });
}

TEST_CASE("any period's hazards and guidelines from cached parts agree with one plain pass") {
  using std::chrono::April;
  using std::chrono::October;
  const unsigned seed = GENERATE(range(1U, 4U));
  SharedRoom world{seed, days{800}, seed == 1 ? 50min : 7h};
  const storage::SensorKey sensor = world.add_sensor({}, world.some_period());
  const risk::Guideline seasonal{
      .name = "seasonal", .seasons = {{April / 10, {{15, 22}, {45, 70}, 3}}, {October / 1, {{}, {40, 60}, {}, 4}}}};
  for (int step = 0; step < 12; ++step) {
    TimeRange range = world.some_period();
    if (step % 3 == 0) range = {world.now - days{365}, world.now};
    if (step % 4 == 1) range.from = month_around(range.from).from;
    CAPTURE(seed, step, format_rfc3339(range.from), format_rfc3339(range.to));
    std::vector<risk::AppliedGuideline> guidelines;
    if (step % 2 == 1) guidelines = {{seasonal}, {risk::find_guideline("aiccm-humid").value(), world.some_period()}};
    for (const auto* name : {"bs-4971", "ashrae-a1", "en-15757"}) {
      if (step > 0 && world.below(4) == 0)
        guidelines.push_back({risk::find_guideline(name).value(), world.some_period()});
    }
    world.read([&](const Snapshot& snapshot) {
      test::check_against_plain_pass(world.context, snapshot, subject_for(snapshot, world.room), range, guidelines,
                                     std::array<std::size_t, 3>{0, 3, 50}.at(static_cast<std::size_t>(world.below(3))));
    });
    const Time late = world.some_time() - days{2};
    if (step % 2 == 0) world.send(sensor, {late, late + days{2}}, {}, 15);
    const Time before = std::exchange(world.now, world.now + std::chrono::hours{world.below(150)});
    world.send(sensor, {before, world.now});
  }
}

TEST_CASE("a year that is asked again from memory takes in new and late readings") {
  const unsigned seed = GENERATE(range(1U, 4U));
  SharedRoom world{seed, days{300 * seed}, 5h};
  const std::array sensors{world.add_sensor({}), world.add_sensor({}, world.some_period())};
  RecentAir recent_air;
  for (int step = 0; step < 15; ++step) {
    CAPTURE(seed, step);
    const storage::SensorKey sensor = sensors.at(static_cast<std::size_t>(world.below(2)));
    const Time before = std::exchange(world.now, world.now + std::chrono::hours{world.below(100)});
    if (step % 4 > 0) world.send(sensor, {before, world.now}, {}, 10);
    if (const Time late = world.now - days{1 + world.below(300)}; step % 5 == 4)
      world.send(sensor, {late, late + days{1}}, {}, 20);
    const TimeRange year{world.now - days{365}, world.now};
    world.read([&](const Snapshot& snapshot) {
      for (const Subject& subject :
           {subject_for(snapshot, world.room), subject_for(snapshot, storage::sensors::find(snapshot, sensor).value())})
        test::check_against_plain_pass(world.context, snapshot, subject, year,
                                       {{risk::find_guideline("ashrae-aa").value()}}, 50, &recent_air);
    });
  }
}

TEST_CASE("a cached doubt comes and goes with the days and the calibrations") {
  SharedRoom world{1, days{60}, 3h};
  const std::array sensors{world.add_sensor({}), world.add_sensor({}), world.add_sensor({})};
  const auto is_in_doubt = [&] {
    bool plain = false;
    for (int round = 0; round < 2; ++round) {
      world.read([&](const Snapshot& snapshot) {
        plain = Comparisons{world.context, snapshot}.of(sensors[0], world.now + 1s).value().is_in_doubt();
        const TimeRange last_day{world.now - days{1}, world.now};
        REQUIRE(Comparisons{world.context, snapshot}.has_doubts_on({.sensor = sensors[0]}, last_day) == plain);
        REQUIRE(Comparisons{world.context, snapshot}.doubts_on({.sensor = sensors[0]}, last_day).empty() != plain);
      });
    }
    return plain;
  };
  CHECK_FALSE(is_in_doubt());

  const TimeRange drifted{world.now, world.now + days{30}};
  world.now = drifted.to;
  CHECK_FALSE(is_in_doubt());
  for (const storage::SensorKey sensor : sensors)
    world.send(sensor, drifted, {drifted.to, drifted.to}, sensor == sensors[0] ? 8 : 0);
  CHECK(is_in_doubt());

  world.write([&](Transaction& tx) {
    storage::calibrations::add(
        tx, {.sensor = sensors[0], .quantity = Quantity::rh, .period = {.from = drifted.from}, .first = {0, -8}});
  });
  CHECK_FALSE(is_in_doubt());
}

}  // namespace
}  // namespace dewline::service
