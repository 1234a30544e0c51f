#include <cmath>

#include "core/json/json.hpp"
#include "core/psychro/advice.hpp"
#include "core/psychro/calculator.hpp"
#include "core/psychro/derived.hpp"
#include "core/psychro/formula.hpp"
#include "core/psychro/saturation.hpp"
#include "core/psychro/table.hpp"
#include "tests/property.hpp"

namespace dewline::psychro {
namespace {

using Catch::Contains;

Approx near(double value, double margin) { return Approx(value).epsilon(0).margin(margin); }

// RapidCheck's ranges grow with the size unless it is fixed.
double any_hundredth(int low, int high) {
  return *rc::gen::resize(100, rc::gen::inRange(low * 100, high * 100 + 1)) / 100.0;
}

std::optional<double> calculated(const CalculatorInput& input, std::string_view key) {
  const auto calculation = calculate(input);
  REQUIRE(calculation);
  for (const CalculatedValue& value : calculation->values)
    if (value.key == key) return value.value;
  FAIL("no value has the key " << key);
  return std::nullopt;
}

TEST_CASE("the verification values of IAPWS-IF97, tables 35 and 36, hold") {
  for (const auto& [t_k, p_pa] : {std::pair{300.0, 3536.58941}, {500.0, 2638897.76}, {600.0, 12344314.6}})
    CHECK(saturation_over_water(to_celsius(Kelvin{t_k})).value == Approx(p_pa).epsilon(5e-9));
  for (const auto& [p_pa, t_k] : {std::pair{1e5, 372.755919}, {1e6, 453.035632}, {1e7, 584.149488}})
    CHECK(to_kelvin(*dew_point(Pascal{p_pa})).value == near(t_k, 1e-6));
}

// IAPWS-IF97, equation 31: the standard's own closed inverse, which shares no code with the solver.
double closed_inverse_k(double pressure_pa) {
  const double beta = std::pow(pressure_pa * 1e-6, 0.25);
  const double e = beta * beta - 0.17073846940092e2 * beta + 0.14915108613530e2;
  const double f = 0.11670521452767e4 * beta * beta + 0.12020824702470e5 * beta - 0.48232657361591e4;
  const double g = -0.72421316703206e6 * beta * beta - 0.32325550322333e7 * beta + 0.40511340542057e6;
  const double d = 2 * g / (-f - std::sqrt(f * f - 4 * e * g));
  const double n9 = -0.23855557567849;
  const double n10 = 0.65017534844798e3;
  return (n10 + d - std::sqrt((n10 + d) * (n10 + d) - 4 * (n9 + n10 * d))) / 2;
}

TEST_CASE("Newton's dew point agrees with the closed inverse of IAPWS-IF97") {
  const auto worst_error_k = [](double least_pa, double most_pa) {
    constexpr int count = 100'000;
    double worst_k = 0;
    for (int at = 0; at < count; ++at) {
      const double pa = least_pa * std::pow(most_pa / least_pa, static_cast<double>(at) / count);
      worst_k = std::max(worst_k, std::abs(to_kelvin(dew_point(Pascal{pa}).value()).value - closed_inverse_k(pa)));
    }
    return worst_k;
  };
  CHECK(worst_error_k(611.213, 101'325) < 1e-10);
  CHECK(worst_error_k(101'325, 22.064e6) < 1e-6);
}

TEST_CASE("saturation pressures follow Hardy below freezing") {
  for (const auto& [t, water, ice] : {std::array{-40.0, 19.0311, 12.83685},
                                      {-20.0, 125.5835, 103.2323},
                                      {-10.0, 286.5182, 259.8701},
                                      {0.0, 611.2127, 611.1536}}) {
    CHECK(saturation_over_water(Celsius{t}).value == near(water, 1e-4));
    CHECK(saturation_over_ice(Celsius{t}).value == near(ice, 1e-4));
  }
  for (const auto& [t, water] : {std::pair{10.0, 1228.184}, {20.0, 2339.215}, {40.0, 7384.427}, {60.0, 19945.80}})
    CHECK(saturation_over_water(Celsius{t}).value == Approx(water).epsilon(1e-6));
  // The check value of the IAPWS 2011 sublimation equation, an independent formulation.
  CHECK(saturation_over_ice(to_celsius(Kelvin{230})).value == Approx(8.947353).epsilon(0.00045));
}

TEST_CASE("the solver inverts the saturation lines over their whole range") {
  test::check_property(
      [] {
        const Celsius water{any_hundredth(-150, 373)};
        RC_ASSERT(std::abs(dew_point(saturation_over_water(water))->value - water.value) < 1e-5);
        const Celsius ice{any_hundredth(-150, 0)};
        RC_ASSERT(std::abs(frost_point(saturation_over_ice(ice))->value - ice.value) < 1e-6);
      },
      3000);
  CHECK(dew_point(Pascal{22.064e6})->value == near(373.946, 1e-3));
  for (const double impossible : {0.0, -1.0, 1e-300, 3e7, std::nan(""), HUGE_VAL}) {
    CHECK_FALSE(dew_point(Pascal{impossible}));
    CHECK_FALSE(frost_point(Pascal{impossible}));
  }
}

TEST_CASE("whatever a sensor can report derives to finite, ordered values") {
  test::check_property(
      [] {
        Measurements values;
        const double t = any_hundredth(-90, 125);
        const double rh = std::max(0.01, any_hundredth(-10, 110));
        values.set(Quantity::temperature, t);
        values.set(Quantity::rh, rh);
        values.set(Quantity::surface_temperature, any_hundredth(-90, 125));
        const Derived derived = derive(values);
        RC_ASSERT(*derived.dew_point_c <= t);
        RC_ASSERT(derived.frost_point_c.value_or(200) >= *derived.dew_point_c - 1e-3);
        RC_ASSERT(std::isfinite(*derived.surface_rh_pct + *derived.dew_point_margin_c + *derived.dew_point_c));
        RC_ASSERT(*derive(Celsius{t}, PercentRh{rh + 0.01}, {}).dew_point_c >= *derived.dew_point_c);
        for (const Formula& formula : formulas())
          RC_ASSERT(std::isfinite(formula.dew_point(Celsius{t}, PercentRh{rh})->value));
      },
      2000);
}

TEST_CASE("dew point and frost point are separate, and RH is over water") {
  for (const auto& [t, rh, dew, frost, over_ice] : {std::array{20.0, 20.0, -3.624, -3.206, -3.206},
                                                    {-5.0, 80.0, -7.911, -7.025, -7.585},
                                                    {-20.0, 50.0, -27.775, -25.075, -27.021},
                                                    {-20.0, 90.0, -21.217, -19.052, -21.093}}) {
    const Derived derived = derive(Celsius{t}, PercentRh{rh}, {});
    CHECK(*derived.dew_point_c == near(dew, 6e-4));
    CHECK(*derived.frost_point_c == near(frost, 6e-4));
    CHECK(*derived.dew_point_margin_c == near(t - frost, 6e-4));
    CHECK(*calculated({.t = t, .rh = rh, .formula = "iapws-ice"}, "dew_point_c") == near(over_ice, 6e-4));
  }
  CHECK_FALSE(derive(Celsius{20}, PercentRh{50}, {}).frost_point_c);
  CHECK(derive(Celsius{12.34}, PercentRh{104}, {}).dew_point_margin_c == 0.0);
  CHECK_FALSE(derive(Celsius{20}, PercentRh{0}, {}).dew_point_c);
  CHECK_FALSE(derive(Measurements{}).absolute_humidity_g_m3);
}

TEST_CASE("the calculator gives the check values") {
  struct Case {
    CalculatorInput input;
    std::string_view key;
    double expected;
    double margin;
  };
  const CalculatorInput room{.t = 20, .rh = 50};
  const CalculatorInput imperial{.t = 68, .rh = 50, .surface = 53.6, .units = UnitSystem::imperial};
  const CalculatorInput si{.t = 263.15, .rh = 50, .wind = 20 / 3.6, .units = UnitSystem::si};
  const auto by = [](const char* formula) { return CalculatorInput{.t = 20, .rh = 50, .formula = formula}; };
  const std::vector<Case> cases{
      {room, "dew_point_c", 9.2728, 1e-4},
      {room, "vapor_pressure_pa", 1169.607, 1e-3},
      {room, "absolute_humidity_g_m3", 8.6448, 1e-4},
      {room, "mixing_ratio_g_kg", 7.2630, 1e-4},
      {room, "specific_humidity_g_kg", 7.2107, 1e-4},
      {room, "enthalpy_kj_kg", 38.555, 1e-3},
      {room, "wet_bulb_c", 13.783, 1e-3},
      {room, "apparent_temperature_c", 20, 0},
      {{.t = 30, .rh = 80}, "wet_bulb_c", 27.091, 1e-3},
      {{.t = 5, .rh = 60}, "wet_bulb_c", 2.115, 1e-3},
      {{.t = 20, .rh = 50, .surface = 15}, "surface_rh_pct", 68.57, 0.01},
      {{.t = 20, .rh = 50, .surface = 12}, "surface_rh_pct", 83.38, 0.01},
      {{.t = 20, .rh = 50, .surface = 9}, "surface_rh_pct", 101.86, 0.01},
      {{.t = 20, .rh = 50, .surface = 12}, "dew_point_margin_c", 2.727, 1e-3},
      {{.t = -10, .rh = 50, .wind = 20}, "wind_chill_c", -17.86, 0.01},
      {{.t = -20, .rh = 50, .wind = 30}, "apparent_temperature_c", -32.57, 0.01},
      {{.t = 30, .rh = 70}, "heat_index_c", 35.04, 0.01},
      {{.t = 32, .rh = 40}, "apparent_temperature_c", 32.28, 0.01},
      {{.t = 20, .rh = 50, .rh_accuracy = 2}, "dew_point_uncertainty_c", 0.6, 0.01},
      {{.t = 20, .rh = 100, .t_accuracy = 0.3}, "dew_point_uncertainty_c", 0.3, 1e-9},
      {by("magnus"), "dew_point_c", 9.2611, 1e-4},
      {by("sensirion"), "dew_point_c", 9.2552, 1e-4},
      {by("magnus-two-branch"), "dew_point_c", 9.2693, 1e-4},
      {by("nws"), "dew_point_c", 9.2651, 1e-4},
      {by("buck"), "dew_point_c", 9.2710, 1e-4},
      {by("lawrence"), "dew_point_c", 10, 0},
      {{.t = 28, .rh = 39.7, .formula = "nws"}, "dew_point_c", 13.02466, 1e-5},
      {{.t = 20, .rh = 42.8, .formula = "nws"}, "dew_point_c", 6.979868, 1e-6},
      {{.t = 28, .rh = 39.7}, "dew_point_c", 13.03784, 1e-5},
      {{.t = 20, .rh = 42.8}, "dew_point_c", 6.98687, 1e-5},
      {imperial, "dew_point_f", 48.691, 1e-3},
      {imperial, "dew_point_margin_f", 4.909, 1e-3},
      {imperial, "absolute_humidity_gr_ft3", 3.778, 1e-3},
      {imperial, "vapor_pressure_inhg", 0.3454, 1e-4},
      {imperial, "mixing_ratio_gr_lb", 50.84, 0.01},
      {imperial, "enthalpy_btu_lb", 0.240 * 68 + 0.007263 * (1061 + 0.444 * 68), 0.02},
      {si, "wind_chill_k", 255.29, 0.01},
      {si, "wind_m_s", 20 / 3.6, 1e-9},
  };
  for (const Case& c : cases) {
    CAPTURE(c.key, c.input.t, c.input.rh, c.input.formula);
    CHECK(calculated(c.input, c.key).value() == near(c.expected, c.margin));
  }
}

TEST_CASE("the calculator leaves empty what does not apply") {
  CHECK_FALSE(calculated({.t = 20, .rh = 0}, "dew_point_c"));
  CHECK_FALSE(calculated({.t = 20, .rh = 1, .rh_accuracy = 2}, "dew_point_uncertainty_c"));
  CHECK_FALSE(calculated({.t = -10, .rh = 50, .wind = 4}, "wind_chill_c"));
  CHECK_FALSE(calculated({.t = 26, .rh = 80}, "heat_index_c"));
  CHECK_FALSE(calculated({.t = 120, .rh = 90}, "wet_bulb_c"));
  const std::string text = json::dump(*calculate({.t = 20, .rh = 50}));
  CHECK_THAT(text, Contains(R"("temperature_c":20,"rh_pct":50,"dew_point_c":9.272)"));
  CHECK_THAT(text, Contains(R"("frost_point_c":null)"));
}

TEST_CASE("an error names the parameter and its range in the user's units") {
  CHECK(calculate({.t = 20, .rh = 101}).error().message == "rh must be from 0 to 100 %, not 101.");
  CHECK(calculate({.t = 20, .rh = 50, .units = UnitSystem::si}).error().message ==
        "t must be from 183.15 to 398.15 K, not 20.");
  CHECK_THAT(calculate({.t = 20, .rh = 50, .wind = -1}).error().message, Contains("wind must be from 0 to 500 km/h"));
  CHECK_THAT(calculate({.t = std::nan(""), .rh = 50}).error().message, Contains("t must be"));
  CHECK_THAT(calculate({.formula = "guess"}).error().message, Contains("buck or lawrence"));
  CHECK_THAT(parse_unit_system("us").error().message, Contains("metric, imperial or si"));
}

TEST_CASE("every measured quantity converts to each system and back") {
  for (const UnitSystem system : {UnitSystem::metric, UnitSystem::imperial, UnitSystem::si}) {
    CHECK(parse_unit_system(name_of(system)) == system);
    for (const QuantityInfo& quantity : quantities) {
      const Conversion unit = conversion_for(quantity.name, system);
      CHECK(unit.to_metric(unit.from_metric(quantity.max)) == quantity.max);
    }
  }
  CHECK(conversion_for("min_margin_c", UnitSystem::si).from_metric(3) == 3);
  CHECK(conversion_for("wet_hours", UnitSystem::imperial).key == "wet_hours");
}

TEST_CASE("the table gives each approximation's largest error") {
  const Table whole = make_table({.t_step = 1, .rh_step = 1}).value();
  const Table museum = make_table({.t_min = 10, .t_max = 25, .t_step = 1, .rh_min = 30, .rh_max = 65}).value();
  const std::vector<std::tuple<std::string_view, double, double>> expected{
      {"iapws-ice", 4.08, 0.76},  {"magnus", 0.62, 0.029}, {"magnus-two-branch", 0.89, 0.022},
      {"sensirion", 0.59, 0.039}, {"nws", 1.21, 0.018},    {"buck", 0.26, 0.005},
      {"lawrence", 54.7, 4.8}};
  REQUIRE(std::size(whole.worst_errors) == expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    const auto& [name, overall, indoors] = expected[i];
    CHECK(whole.worst_errors[i].formula == name);
    CHECK(whole.worst_errors[i].error == Approx(overall).epsilon(0.02));
    CHECK(museum.worst_errors[i].error == Approx(indoors).epsilon(0.02).margin(6e-4));
  }
}

TEST_CASE("the table has round default axes, and refuses a grid that makes no sense") {
  const Table table = make_table({.formula = "lawrence", .units = UnitSystem::imperial}).value();
  const Json root = table;
  CHECK(root.at(Json::json_pointer{"/temperature_f/11"}).get<double>() == 70);
  CHECK(root.at(Json::json_pointer{"/rh_pct/0"}).get<double>() == 1);
  CHECK(root.at(Json::json_pointer{"/rh_pct/10"}).get<double>() == 50);
  CHECK(root.at(Json::json_pointer{"/dew_point_f/11/10"}).get<double>() == 52);
  CHECK(root.at(Json::json_pointer{"/dew_point_margin_f/11/10"}).get<double>() == 18);
  CHECK_THAT(make_table({.t_step = 0}).error().message, Contains("t_step"));
  CHECK_THAT(make_table({.rh_step = 1e-30}).error().message, Contains("rh_step"));
  CHECK_THAT(make_table({.t_min = 70}).error().message, Contains("t_min must not be above t_max"));
}

TEST_CASE("advice follows the moisture in the air, not its RH") {
  const Air room{Celsius{20}, PercentRh{50}};
  CHECK(advise_airing(room, {Celsius{2}, PercentRh{95}}).effect == AiringEffect::dries);
  CHECK(advise_airing(room, {Celsius{30}, PercentRh{40}}).effect == AiringEffect::wets);
  CHECK(advise_airing(room, {Celsius{12}, PercentRh{83.38}}).effect == AiringEffect::no_clear_effect);
  CHECK(temperature_for_rh(room, PercentRh{80})->value == near(12.63, 0.01));
  CHECK_FALSE(temperature_for_rh(room, PercentRh{0}));
  CHECK(advise_unwrapping(room)->condenses_at.value == near(9.273, 1e-3));
  CHECK(advise_unwrapping(room)->safe_from.value == near(12.273, 1e-3));
  CHECK(advise_unwrapping({Celsius{20}, PercentRh{95}})->safe_from.value == 20);
  CHECK(cold_wall(Celsius{20}, Celsius{-5}, 0.7).value == Approx(12.5));
  CHECK(*temperature_factor(Celsius{20}, Celsius{-5}, Celsius{12.5}) == Approx(0.7));
  CHECK_FALSE(temperature_factor(Celsius{20}, Celsius{19}, Celsius{19.5}));
  CHECK_FALSE(temperature_factor(Celsius{20}, Celsius{0}, Celsius{25}));
}

}  // namespace
}  // namespace dewline::psychro
