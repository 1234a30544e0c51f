#include "service/forecast/issuing.hpp"

#include <catch2/catch.hpp>
#include <cmath>
#include <numbers>

#include "service/forecast/forecaster.hpp"
#include "service/forecast/forecasts.hpp"
#include "service/forecast/wording.hpp"
#include "storage/access/audit.hpp"
#include "storage/forecast/forecasts.hpp"
#include "tests/service/alerts/scenario.hpp"

namespace dewline::test {
namespace {

using std::chrono::days;

// A room with a daily cycle, and a slower one.
struct Store : Rig {
  storage::SpaceKey key{};

  Store() {
    place(*this, "a", "store", now);
    key = database->read([](const auto& snapshot) { return storage::spaces::find(snapshot, "store").value().key; });
  }

  void go_on(Seconds length, double mean_rh_pct = 50) {
    std::vector<service::PostedReading> readings;
    for (const Time end = now + length; now < end;) {
      now += 1h;
      const double angle = 2 * std::numbers::pi * to_hours(now.time_since_epoch()) / 24;
      readings.push_back(
          posted("a", now, air(20 + std::sin(angle), mean_rh_pct + std::cos(angle) + std::sin(angle / 9))));
    }
    post(readings);
  }

  bool issue() { return service::issue_if_due(context, key).value(); }
  service::SpaceForecast forecast() { return service::Forecasts{context}.of_space("store").value(); }
};

TEST_CASE("a room is fitted in the background only when something has changed") {
  Store store;
  CHECK(!store.issue());
  store.go_on(days{2});
  CHECK(store.issue());
  store.now += 20min;
  store.post({posted("a", store.now, air(20, 50))});
  CHECK(!store.issue());
  store.now += 3h;
  CHECK(!store.issue());
  store.go_on(1h);
  CHECK(store.issue());
  store.post({posted("a", store.now - 30h - 1min, air(20, 70))});
  CHECK(store.issue());
  store.now += days{8};
  CHECK(store.issue());
  CHECK(!store.issue());
  CHECK(store.forecast().outlook.forecast.hours.empty());
}

TEST_CASE("a room is looked at only when something may have changed, and by one server") {
  using Step = service::Forecaster::Step;
  using Steps = std::vector<Step>;
  Store store;
  std::array servers{service::Forecaster{store.context, {0, 2}}, service::Forecaster{store.context, {1, 2}}};
  const auto steps = [&] {
    Steps all;
    for (service::Forecaster& server : servers) {
      server.list_what_is_due();
      for (Step step{}; (step = server.take_next().value()) != Step::none;) all.push_back(step);
    }
    return all;
  };
  store.go_on(days{2});
  CHECK(steps() == Steps{Step::issued});
  store.now += 20min;
  store.post({posted("a", store.now, air(20, 50))});
  CHECK(steps().empty());

  SECTION("a reading in a new hour") {
    store.now += 20min;
    store.post({posted("a", store.now + 20min, air(20, 50))});
    CHECK(steps() == Steps{Step::looked});  // it is dated ahead of the clock
    store.now += 20min;
    CHECK(steps() == Steps{Step::issued});
  }
  SECTION("a late reading") {
    store.post({posted("a", store.now - 30h - 1min, air(20, 70))});
    CHECK(steps() == Steps{Step::issued});
  }
  SECTION("whatever a user or a command has done") {
    store.write([&](storage::Transaction& tx) { storage::audit::add(tx, {.time = store.now}); });
    CHECK(steps() == Steps{Step::looked});
  }
  SECTION("a week with no readings") {
    store.now += days{8};
    CHECK(steps() == Steps{Step::issued});
  }
  CHECK(steps().empty());
}

TEST_CASE("readings that are dated after now change no forecast") {
  Store store;
  store.go_on(days{40});
  const Time now = store.now;
  const service::SpaceForecast before = store.forecast();
  REQUIRE(before.outlook.forecast.basis == forecast::Basis::history);
  store.go_on(days{7}, 95);
  store.now = now;
  const service::SpaceForecast after = store.forecast();
  CHECK(pack(after.outlook) == pack(before.outlook));
  CHECK(after.risk.mean_rh_pct == before.risk.mean_rh_pct);
}

TEST_CASE("the risk of the week ahead goes on from the models' present state") {
  Store store;
  store.go_on(days{4}, 82);
  const risk::Mold mold = store.forecast().risk.mold;
  CHECK(mold.germination_progress.value() - mold.risk_factor.value() ==
        Approx(store.forecast().outlook.germination_progress).margin(0.02));
  CHECK(store.forecast().outlook.germination_progress == Approx(4 / 9.8).margin(0.05));  // spores need 9.8 days
}

TEST_CASE("the track record is a test's until three weeks of forecasts have been issued") {
  Store store;
  store.go_on(days{45});
  const auto words = [&] { return service::skill_in_words(store.forecast().outlook, psychro::UnitSystem::metric); };
  for (int day = 0; day < 21; ++day) {
    if (day == 18) CHECK_THAT(words(), Catch::Contains("from a test"));
    store.issue();
    store.go_on(1h);
    store.issue();
    store.go_on(23h);
  }
  CHECK_THAT(words(), Catch::StartsWith("Three days ahead, it is usually within "));
  CHECK_THAT(words(), Catch::EndsWith("from the forecasts of 21 days, as they were issued."));
  CHECK(store.database->read([&](const auto& snapshot) { return storage::forecasts::issued(snapshot, store.key); })
            .size() <= 22);
}

}  // namespace
}  // namespace dewline::test
