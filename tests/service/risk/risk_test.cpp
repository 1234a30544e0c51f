#include "core/risk/wording.hpp"
#include "service/risk/advice.hpp"
#include "service/risk/calculator.hpp"
#include "service/risk/risk_assessor.hpp"
#include "tests/service/store_room.hpp"

namespace dewline::service {
namespace {

using namespace std::chrono_literals;
using Catch::Contains;
using psychro::UnitSystem;
using risk::Level;
using test::StoreRoom;

TEST_CASE_METHOD(StoreRoom, "a query's overrides replace the subject's own options, within limits") {
  const SubjectId sensor = add_sensor("shelf", 20, 80);
  const AssessedRisk own = app.risk_assessor.assess({sensor}).value();
  CHECK(own.report.mold.level == Level::risk);
  CHECK(*own.report.mold.risk_factor == Approx(20 / 13.619).epsilon(1e-3));
  CHECK_FALSE(own.overall);

  const RiskQuery stone{sensor, {}, "bs-4971", {.materials = risk::parse_materials("stone").value()}};
  const risk::Report report = app.risk_assessor.assess(stone).value().report;
  CHECK(report.mold.finding == risk::Mold::Finding::inorganic);
  CHECK(report.guidelines.at(0).guideline == "bs-4971");

  CHECK(app.risk_assessor.assess({.subject = sensor, .overrides = {.activation_energy_kj_mol = 5}}).error().message ==
        "activation_energy: It must be from 20 to 200, not 5.");
  CHECK(app.risk_assessor.assess({sensor, {}, "bizet"}).error().kind == ErrorKind::invalid);
  CHECK(app.risk_assessor.assess({{SubjectKind::space, "shelf"}}).error().kind == ErrorKind::not_found);
}

TEST_CASE_METHOD(StoreRoom, "a space's verdict says so when another of its sensors shows worse") {
  add_sensor("middle", 15, 35);
  add_sensor("corner", 15, 90, {});
  const AssessedRisk assessed = app.risk_assessor.assess({store}).value();
  CHECK(assessed.report.mold.level == Level::good);
  CHECK(assessed.overall.value().worst() == Level::risk);
  CHECK(
      risk::describe_hazards(assessed.report).front().summary ==
      R"(The climate has not let mold grow. But the overall level is "risk", counting every sensor and space in this one.)");
  CHECK(app.risk_assessor.assess({store, {}, "bizot"})->report.mold.worse_overall.value().by_other_settings);
}

TEST_CASE_METHOD(StoreRoom, "a what-if needs a change, which it takes in the caller's degrees") {
  add_sensor("shelf", 20, 50);
  const auto both = app.risk_assessor.what_if({store}, {.units = UnitSystem::imperial, .warmer_by = -9}).value();
  CHECK(*both.actual.mean_rh_pct == Approx(50));
  CHECK(*both.what_if.mean_temperature_c == Approx(15));
  CHECK(*both.what_if.mean_rh_pct == Approx(68.57).margin(0.01));
  CHECK_THAT(app.risk_assessor.what_if({store}, {}).error().message, Contains("Say what would be different"));
  CHECK_THAT(app.risk_assessor.what_if({store}, {.warmer_by = 51}).error().message, Contains("from -50 to 50"));
}

TEST_CASE_METHOD(StoreRoom, "a risk series chooses a step that suits a chart, and refuses one that is too fine") {
  add_sensor("shelf", 20, 50);
  const risk::Series two_days = app.risk_assessor.series({store, {now - 48h, now}}).value();
  CHECK(two_days.step == 1h);
  CHECK(two_days.points.size() == 48);
  CHECK(app.risk_assessor.series({store})->step == 24h);
  CHECK_THAT(app.risk_assessor.series({store}, 1min).error().message, Contains("more than 20000 points"));
}

TEST_CASE_METHOD(StoreRoom, "advice uses the space's outdoor sensor unless other air is given, and no old readings") {
  add_sensor("shelf", 20, 50);
  add_sensor("roof", 0, 90, {.role = storage::Placement::Role::outdoor});
  const Advice advice = app.advisor.advise(store, {.target_rh = 100}).value();
  CHECK(advice.airing.value().effect == psychro::AiringEffect::dries);
  CHECK(advice.target_temperature.value().value == Approx(9.273).margin(1e-3));

  const AdviceQuestion muggy{.units = UnitSystem::imperial, .outdoors = GivenAir{77, 80}};
  CHECK(app.advisor.advise(store, muggy)->airing.value().effect == psychro::AiringEffect::wets);
  CHECK_THAT(app.advisor.advise(store, muggy, "roof").error().message, Contains("Give either"));
  CHECK_THAT(app.advisor.advise_on_air({20, 101}, {}).error().message, Contains("rh: It must be from 0 to 100"));

  now += 3h;
  CHECK_FALSE(app.advisor.advise(store, {})->indoors);
}

TEST_CASE("the chart's curves give saturation and the limit of mold for each degree") {
  const auto points = chart_curves();
  REQUIRE(points.size() == 106);
  CHECK_FALSE(points.front().isopleth_rh_pct);
  CHECK(points[65].temperature.value == 20);
  CHECK(points[65].saturation_humidity_g_m3 == Approx(17.29).margin(0.01));
}

}  // namespace
}  // namespace dewline::service
