#include <atomic>
#include <catch2/catch.hpp>
#include <random>
#include <thread>

#include "tests/service/alerts/scenario.hpp"

namespace dewline::test {
namespace {

TEST_CASE("condensation needs its hold time, without a gap") {
  Rig rig;
  run(rig, {"a"}, 30min, wall_at(12.5));  // 20 minutes from the first to the last
  run(rig, {"a"}, 10min, wall_at(16));
  run(rig, {"a"}, 30min, wall_at(12.5));
  rig.now += 3h;
  run(rig, {"a"}, 30min, wall_at(12.5));
  CHECK(rig.alerts("condensation").empty());
  run(rig, {"a"}, 10min, wall_at(12.5));
  REQUIRE(rig.alerts("condensation").size() == 1);
  CHECK(rig.alerts("condensation")[0].finding.since == rig.now - 30min);
}

TEST_CASE("noise around a threshold gives one alert, also across restarts") {
  const bool alternates = GENERATE(false, true);
  Rig rig;
  std::mt19937 random{1};  // NOLINT(bugprone-random-generator-seed): the same noise in every run
  for (int step = 0; step < 300; ++step) {
    const double noise = alternates ? step % 2 - 0.5 : static_cast<double>(random() % 241) / 100 - 1.2;
    run(rig, {"a"}, 10min, wall_at(13 + noise));
    if (step % 7 == 0) rig.evaluator.emplace(rig.context);
  }
  REQUIRE(rig.alerts("condensation").size() == 1);
  CHECK(rig.alerts("condensation")[0].state == State::open);
  run(rig, {"a"}, 2h, wall_at(16));
  rig.evaluator.emplace(rig.context);
  rig.evaluate();
  REQUIRE(rig.alerts("condensation").size() == 1);
  CHECK(rig.alerts("condensation")[0].state == State::resolved);
}

TEST_CASE("a leak is found when it comes late, even if the server dies before it looks") {
  const bool dies = GENERATE(false, true);
  Rig rig;
  run(rig, {"a"}, 3h, {{Quantity::leak, 0}});
  rig.post({posted("a", rig.now - 155min, {{Quantity::leak, 1}})});
  if (dies) rig.evaluator.emplace(rig.context);
  rig.evaluate();
  rig.post({posted("a", rig.now - 165min, {{Quantity::leak, 0}})});
  rig.evaluate();
  REQUIRE(rig.alerts().size() == 1);
  CHECK(rig.alerts()[0].finding.time == rig.now - 155min);
}

// As when nobody hears of them.
void post_unannounced(Rig& rig, const std::vector<service::PostedReading>& readings) {
  service::Context unheard{.database = *rig.database, .now = rig.context.now};
  rig.write([&](storage::Transaction& tx) { service::post_readings(unheard, tx, readings); });
}

TEST_CASE("a late leak is found after a commit that went unanswered") {
  Rig rig;
  run(rig, {"a"}, 3h, {{Quantity::leak, 0}});
  post_unannounced(rig, {posted("a", rig.now - 155min, {{Quantity::leak, 1}})});
  const auto lose_connection = [](storage::Transaction& /*tx*/) -> Result<> { throw storage::Unavailable{"lost"}; };
  REQUIRE_FALSE(rig.database->write(lose_connection));
  rig.now += 1min;
  rig.evaluate();
  CHECK(rig.alerts("leak").size() == 1);
}

TEST_CASE("a late leak is found though the database fails in mid-evaluation") {
  std::atomic<int> calls_left = GENERATE(1, 2, 3, 4);  // the writer's thread calls too
  Rig rig;
  run(rig, {"a"}, 3h, {{Quantity::leak, 0}});
  rig.post({posted("a", rig.now - 155min, {{Quantity::leak, 1}})});
  // Each evaluation asks for the time, and so do the steps before it.
  rig.context.now = [&] {
    if (--calls_left == 0) throw storage::Unavailable{"the connection was lost"};
    return rig.now;
  };
  REQUIRE_THROWS(rig.evaluate());
  rig.evaluate();
  CHECK(rig.alerts("leak").size() == 1);
}

TEST_CASE("late readings count toward a sum, even if the server dies before it looks") {
  Rig rig;
  add_rule(rig, {.kind = kind("light"), .limits = {{}, 1000}});
  run(rig, {"a"}, 48h, {{Quantity::lux, 0}}, 1h);
  post_unannounced(rig, {posted("a", rig.now - 30h - 30min, {{Quantity::lux, 3000}})});
  rig.evaluator.emplace(rig.context);
  rig.evaluate();
  run(rig, {"a"}, 1h, {{Quantity::lux, 0}}, 1h);
  REQUIRE(rig.alerts("light").size() == 1);
  CHECK(rig.alerts()[0].finding.value == 1500);
}

TEST_CASE("two servers raise one alert") {
  Rig rig;
  service::alerts::Evaluator second{rig.context};
  for (int number = 1; number <= 20; ++number) {
    rig.post({posted(std::to_string(number), rig.now, {{Quantity::leak, 1}})});
    const std::jthread other{[&] { second.work().value(); }};
    rig.evaluate();
  }
  CHECK(rig.alerts().size() == 20);
}

}  // namespace
}  // namespace dewline::test
