// The levels that go by more than one threshold: use, strain, the worst year, brightness and nearness to the dew point.
#include <cmath>
#include <numbers>

#include "core/risk/wording.hpp"
#include "tests/core/risk/feed.hpp"
#include "tests/property.hpp"

namespace dewline::risk::test {
namespace {

using Catch::Contains;

double daily_wave(double days) { return std::sin(2 * std::numbers::pi * days); }
Options holding(std::string_view materials) { return {.materials = parse_materials(materials).value()}; }

HazardText text_on(const Report& report, std::string_view hazard) {
  const auto texts = describe_hazards(report);
  return *std::ranges::find(texts, hazard, [](const HazardText& text) { return text.hazard.name; });
}

Report assess_rh(double days, const std::function<double(double)>& rh_pct, const Options& options = {}) {
  const TimeRange range{start, day(days)};
  return assess(sampled(range, [&](double t) { return air(20, rh_pct(t)); }), range, options);
}

TEST_CASE("ageing sets the overall level only in a store") {
  const Report gallery = assess_steady(40, air(20, 50));
  const Report store = assess_steady(40, air(20, 50), {.use = Use::storage});
  CHECK(worst_level(gallery) == Level::ok);
  CHECK(worst_level(store) == Level::risk);
  CHECK(gallery.chemical.twpi_years == store.chemical.twpi_years);
  CHECK_THAT(text_on(gallery, "chemical").summary, Contains("expected life of about 44 years here, much as in"));
  CHECK_THAT(text_on(assess_steady(40, air(27, 50)), "chemical").summary, Contains("less than in an ordinary room"));
  CHECK_THAT(text_on(store, "chemical").summary, Contains("too warm or damp for a store"));
}

TEST_CASE("each layer makes 95 % of a step in its response time") {
  for (std::size_t layer = 0; layer < response_hours.size(); ++layer) {
    Response response;
    FollowedShares shares;
    response.add({day(-999), start}, 40, shares);
    response.add({start, hour(response_hours.at(layer))}, 60, shares);
    CHECK(response.felt().pct.at(layer) == near(59, 0.01));
  }
}

TEST_CASE("wood that is held at 50 % yields near 30 and 67 %, as Mecklenburg found") {
  CHECK(swelling_pct(67) - swelling_pct(50) == near(wood_limits.yield_pct, 0.07));
  CHECK(swelling_pct(50) - swelling_pct(30) == near(wood_limits.yield_pct, 0.07));
}

TEST_CASE("20 to 70 % every day is a risk to paintings in any shape, though a panel hardly feels it") {
  const std::vector<std::function<double(double)>> shapes{
      [](double t) { return 45 + 25 * daily_wave(t); }, [](double t) { return std::fmod(t, 1) < 0.5 ? 20 : 70; },
      [](double t) { return 20 + 100 * std::abs(std::fmod(t, 1) - 0.5); }};
  for (const auto& shape : shapes) {
    for (const double days : {3, 60})
      CHECK(assess_rh(days, shape, holding("painting")).mechanical.level == Level::risk);
    CHECK(assess_rh(60, shape).mechanical.level == Level::risk);
    CHECK(assess_rh(60, shape, holding("paper")).mechanical.level == Level::ok);
    CHECK(assess_rh(60, shape, holding("stone")).mechanical.level == Level::good);
  }
  const Report late =
      assess(sampled({start, day(90)}, [&](double t) { return air(20, shapes[0](t)); }), {day(60), day(90)});
  // A first-order lag passes 1/sqrt(1 + (2π·τ/period)²) of a sine, with τ a third of the response time.
  CHECK(*late.mechanical.strains[0].max_rh_pct == near(45 + 25 * 0.944, 0.4));
  CHECK(*late.mechanical.strains[2].max_rh_pct == near(45 + 25 * 0.110, 0.1));
  CHECK_THAT(text_on(late, "mechanical").summary,
             Contains("fast enough to risk cracks in canvas") && !Contains("steady"));
}

TEST_CASE("a swing within the guidelines, a breath on the sensor, or a new climate after a gap is no risk") {
  CHECK(assess_rh(60, [](double t) { return 50 + 5 * daily_wave(t); }).mechanical.level == Level::good);
  CHECK(assess_rh(60, [](double t) { return t == 40 ? 95 : 50; }).mechanical.level == Level::ok);
  const Readings apart = steady({start, day(30)}, air(20, 35)) + steady({day(120), day(150)}, air(20, 62));
  CHECK(assess(apart, {day(120), day(150)}).mechanical.level == Level::good);
}

TEST_CASE("what an object feels stays within what the air did, however the readings are spaced") {
  dewline::test::check_property([] {
    Response response;
    FollowedShares shares;
    Extremes air_pct;
    Time time = start;
    for (int at = 0; at < 20; ++at) {
      const auto any = [](int below) { return *rc::gen::resize(100, rc::gen::inRange(0, below)); };
      const double rh_pct = any(101);
      const Time from = time + Seconds{any(2) * any(99'000'000)};
      time = from + Seconds{1 + any(170'000)};
      air_pct.add(rh_pct);
      response.add({from, time}, rh_pct, shares);
      for (const double felt : response.felt().pct) RC_ASSERT(felt > air_pct.min - 1e-9 && felt < air_pct.max + 1e-9);
    }
  });
}

TEST_CASE("mold over several years is judged by the worst twelve months, which are named") {
  // At 20 °C and 80 % spores need 13.6 days. Each year has its damp days from 20 July on.
  const auto years_with = [](const std::vector<double>& damp_days) {
    return assess_rh(365 * static_cast<double>(damp_days.size()), [&](double t) {
      const double into_spell = std::fmod(t, 365) - 200;
      return into_spell >= 0 && into_spell < damp_days.at(static_cast<std::size_t>(t / 365)) ? 80 : 50;
    });
  };
  const Report mild = years_with({4, 5, 4, 4});
  CHECK(*mild.mold.risk_factor == near(17 / 13.619, 0.01));
  CHECK(mild.mold.worst_year->risk_factor == near(5 / 13.619, 0.01));
  CHECK(mild.mold.level == Level::good);

  const Report one_bad = years_with({4, 15, 4});
  CHECK(one_bad.mold.level == Level::risk);
  CHECK_THAT(text_on(one_bad, "mold").summary, Contains("risk factor 1.10") && Contains("Jul 2026 to Jun 2027"));
  CHECK_THAT(text_on(years_with({1, 15}), "mold").summary, Contains("Jan 2026 to Dec 2026"));
  CHECK_FALSE(years_with({15}).mold.worst_year);
  CHECK_FALSE(years_with({0, 0}).mold.worst_year->time);
}

TEST_CASE("light over its limit is named, and is a risk at more than twice it") {
  const auto lit = [](double lux, double hours_a_day) {
    const auto climate = [&](double t) {
      return Values{{Quantity::lux, std::fmod(t, 1) * 24 < hours_a_day - 0.01 ? lux : 0}};
    };
    return assess(sampled({start, day(45)}, climate, Seconds{900}), {start, day(45)}, holding("paper"));
  };
  CHECK(lit(150, 8).light.level == Level::risk);
  CHECK_THAT(text_on(lit(150, 8), "light").summary, Contains("more than twice the limit of 50 lux for 15 days"));
  CHECK(lit(60, 4).light.level == Level::ok);
  CHECK_THAT(text_on(lit(60, 4), "light").summary, Contains("over the limit of 50 lux"));
  CHECK(lit(50, 8).light.level == Level::good);
  CHECK(lit(300, 0.5).light.level == Level::ok);
}

TEST_CASE("a margin that raises the condensation alert is a risk") {
  const auto with_wall = [](double wall_c) {  // the dew point is 9.27 °C
    return assess_steady(1, {{Quantity::temperature, 20}, {Quantity::rh, 50}, {Quantity::surface_temperature, wall_c}})
        .condensation;
  };
  CHECK(with_wall(10.2).level == Level::risk);
  CHECK(with_wall(10.2).hours == 0.0);
  CHECK(with_wall(10.2).hours_near_dew_point == 24.0);
  CHECK(with_wall(10.4).level == Level::ok);
}

TEST_CASE("AICCM allows 5 % and 4 K to either side in a day") {
  const auto level_with = [](double rh_pct, double k) {
    const auto climate = [&](double t) { return air(20 + k * daily_wave(t), 50 + rh_pct * daily_wave(t)); };
    const Options options{.guidelines = find_guidelines("aiccm-temperate").value()};
    return assess(sampled({start, day(9)}, climate), {start, day(9)}, options).guidelines.at(0).level;
  };
  CHECK(level_with(5, 4) == Level::good);
  CHECK(level_with(6, 0) == Level::risk);
  CHECK(level_with(0, 4.5) == Level::risk);
}

TEST_CASE("every finding short of good says what to do") {
  dewline::test::check_property([] {
    const auto any = [](int low, int high) { return *rc::gen::resize(100, rc::gen::inRange(low, high + 1)); };
    Options options{.materials = {&materials()[any(0, static_cast<int>(materials().size()) - 1)]},
                    .use = Use::storage,
                    .guidelines = find_guidelines("bizot,bs-4971").value()};
    const Values night = air(any(0, 30), any(10, 100));
    Values noon = air(any(0, 30), any(10, 100));
    noon.insert(noon.end(), {{Quantity::lux, any(0, 300)}, {Quantity::uv, any(0, 99)}});
    const Report report =
        assess(sampled({start, day(3)}, [&](double t) { return daily_wave(t) > -0.5 ? noon : night; }), {start, day(3)},
               options);
    const auto needs_advice = [](const Verdict& one) {
      return one.level == Level::risk || (one.level == Level::ok && one.sets_level);
    };
    for (const HazardText& text : describe_hazards(report))
      RC_ASSERT(!needs_advice(text.verdict) || (!text.advice.empty() && text.advice.front() != ' '));
    for (const Compliance& one : report.guidelines) RC_ASSERT(!needs_advice(one) || !advice_on(one).empty());
  });
}

}  // namespace
}  // namespace dewline::risk::test
