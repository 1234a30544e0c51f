// The science against reference values that were computed apart from this code. The calculator's check values need no
// file, and are in tests/core/psychro.
#include <cmath>
#include <fstream>
#include <sstream>

#include "core/base/text.hpp"
#include "core/json/value.hpp"
#include "core/psychro/derived.hpp"
#include "core/psychro/formula.hpp"
#include "core/psychro/saturation.hpp"
#include "core/risk/germination.hpp"
#include "core/risk/moisture_content.hpp"
#include "core/risk/preservation_index.hpp"
#include "tests/core/risk/feed.hpp"

namespace dewline::risk::test {
namespace {

std::string reference(std::string_view name) {
  const std::ifstream file("../shared/science/" + std::string{name});
  REQUIRE(file.is_open());
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

// Gives the cells of each row below the heading, and returns how many rows there were.
int each_row(std::string_view name, const std::function<void(const std::vector<std::string_view>&)>& visit) {
  const std::string text = reference(name);
  const auto lines = split(trim(text), '\n');
  for (std::size_t at = 1; at < lines.size(); ++at) visit(split(trim(lines[at]), ','));
  return static_cast<int>(lines.size()) - 1;
}

double number(std::string_view cell) { return parse_number(cell).value(); }
Air at(double t_c, double rh_pct) { return {Celsius{t_c}, PercentRh{rh_pct}}; }

Readings series_of(std::string_view file, std::string_view sensor) {
  Readings readings;
  each_row(file, [&](const auto& row) {
    if (row[1] == sensor) readings.push_back(reading(parse_time(row[0]).value(), air(number(row[2]), number(row[3]))));
  });
  return readings;
}

// The references give the last reading no weight.
TimeRange span_of(const Readings& readings) { return {readings.front().time, readings.back().time}; }

// The largest error in the cells of a table that pass a condition.
struct Worst {
  double error = 0;
  void add(bool counts, double difference) { error = counts ? std::max(error, std::abs(difference)) : error; }
};

TEST_CASE("every reference dew point is met within 0.001 K") {
  const int rows = each_row("dewpoint.csv", [](const auto& row) {
    CAPTURE(row[0], row[1]);
    const auto [t, rh] = at(number(row[0]), number(row[1]));
    const psychro::Derived derived = psychro::derive(t, rh, std::nullopt);
    CHECK(psychro::vapor_pressure(t, rh).value == Approx(number(row[2])).epsilon(1e-6));
    CHECK(derived.dew_point_c.value() == near(number(row[3]), 0.001));
    CHECK(derived.frost_point_c.value_or(99) == near(parse_number(row[4]).value_or(99), 0.001));
    CHECK(derived.absolute_humidity_g_m3.value() == Approx(number(row[5])).epsilon(1e-4));
  });
  CHECK(rows == 468);
}

TEST_CASE("saturation pressures and their inverses meet the published values") {
  using namespace psychro;
  for (const auto& [t_k, p_pa] : {std::pair{300.0, 3536.58941}, {500.0, 2638897.76}, {600.0, 12344314.6}})
    CHECK(saturation_over_water(to_celsius(Kelvin{t_k})).value == Approx(p_pa).epsilon(5e-9));
  for (const auto& [p_pa, t_k] : {std::pair{1e5, 372.755919}, {1e6, 453.035632}, {1e7, 584.149488}})
    CHECK(to_kelvin(dew_point(Pascal{p_pa}).value()).value == near(t_k, 1e-6));
  CHECK(saturation_over_ice(to_celsius(Kelvin{230})).value == Approx(8.947353).epsilon(0.00045));  // IAPWS 2011
  for (const auto& [t_c, rh_pct] : {std::pair{-10.0, 90.7}, {-20.0, 82.2}, {-40.0, 67.5}})
    CHECK(relative_humidity(saturation_over_ice(Celsius{t_c}), Celsius{t_c}).value == near(rh_pct, 0.05));
  CHECK(temperature_for_rh(at(20, 50), PercentRh{80})->value == near(12.63, 0.005));

  const Formula& over_ice = *find_formula("iapws-ice").value();
  for (const auto& [t_c, rh_pct, expected_c] :
       {std::array{20.0, 20.0, -3.206}, {-5, 80, -7.585}, {-20, 50, -27.021}, {-20, 90, -21.093}})
    CHECK(over_ice.dew_point(Celsius{t_c}, PercentRh{rh_pct})->value == near(expected_c, 0.001));
}

TEST_CASE("the risk models give their check values") {
  for (const auto& [t, rh, index, emc, days] : {std::array{20.0, 45.0, 50.046, 8.485, 0.0},
                                                {20, 50, 43.716, 9.271, 0},
                                                {5, 30, 568.664, 6.325, 0},
                                                {-10, 40, 3830.294, 7.764, 0},
                                                {25, 70, 14.285, 12.931, 156.005},
                                                {20, 80, 19.939, 16.037, 13.619},
                                                {10, 85, 59.126, 18.364, 9.011}}) {
    CHECK(preservation_index_years(at(t, rh)) == near(index, 5e-4));
    CHECK(emc_pct(at(t, rh)) == near(emc, 5e-4));
    CHECK(germination_days(at(t, rh)).value_or(0) == near(days, 5e-4));
  }
  for (const auto& [t, rh, varnish, paper] : {std::array{20.0, 50.0, 1.0, 1.0},
                                              {15, 50, 1.6460, 2.0380},
                                              {20, 30, 1.9427, 1.9427},
                                              {25, 60, 0.4874, 0.3965}}) {
    CHECK(lifetime_multiplier(at(t, rh), varnish_activation_kj_mol) == near(varnish, 5e-5));
    CHECK(lifetime_multiplier(at(t, rh), paper_activation_kj_mol) == near(paper, 5e-5));
  }
  for (const auto& [t, rh] :
       {std::pair{0, 97.5}, {5, 86.5}, {10, 80.7}, {15, 77.6}, {20, 76.0}, {25, 75.2}, {30, 74.7}, {40, 74.7}})
    CHECK(lowest_isopleth_pct(Celsius(t), Substrate::organic).value() == near(rh, 0.051));
  for (const auto& [t, rh, very_30, very_365, sensitive_30, sensitive_365] :
       {std::array{20.0, 85.0, 0.459, 2.616, 0.226, 1.614},
        {20, 90, 1.038, 3.995, 0.512, 3.030},
        {10, 90, 0.636, 3.711, 0.319, 2.540},  // NOLINT(modernize-use-std-numbers)

        {25, 97, 5.300, 5.505, 1.461, 4.677}}) {
    const Options sensitive{.vtt_class = VttClass::sensitive};
    CHECK(*assess_steady(30, air(t, rh)).mold.vtt_index == near(very_30, 5e-4));
    CHECK(*assess_steady(365, air(t, rh)).mold.vtt_index == near(very_365, 5e-4));
    CHECK(*assess_steady(30, air(t, rh), sensitive).mold.vtt_index == near(sensitive_30, 5e-4));
    CHECK(*assess_steady(365, air(t, rh), sensitive).mold.vtt_index == near(sensitive_365, 5e-4));
  }
}

// Each bound below is the stated error plus half of its last digit.
TEST_CASE("the preservation index stays within its stated errors over the whole IPI table") {
  Worst museum;
  Worst museum_years;
  Worst short_years;
  Worst long_lived;
  Worst very_long_lived;
  Worst whole;
  const int rows = each_row("ipi-pi.csv", [&](const auto& row) {
    const double t = number(row[0]);
    const double rh = number(row[1]);
    const double table = number(row[2]);
    const double off = preservation_index_years(at(t, rh)) - table;
    const bool in_museum = t >= 10 && t <= 25 && rh >= 30 && rh <= 65;
    museum.add(in_museum, off / table);
    museum_years.add(in_museum, off);
    short_years.add(table < 20, off);
    long_lived.add(table >= 20, off / table);
    very_long_lived.add(table >= 100, off / table);
    whole.add(true, off / table);
  });
  CHECK(rows == 89 * 90);
  CHECK(museum.error < 0.0325);
  CHECK(museum_years.error < 0.675);
  CHECK(short_years.error < 0.635);
  CHECK(long_lived.error < 0.0305);
  CHECK(very_long_lived.error < 0.00825);
  CHECK(whole.error < 0.385);
}

TEST_CASE("the moisture content rounds to every cell of the IPI table") {
  Worst whole;
  const int rows = each_row("ipi-emc.csv", [&](const auto& row) {
    whole.add(true, emc_pct(at(number(row[0]), number(row[1]))) - number(row[2]));
  });
  CHECK(rows == 86 * 101);
  CHECK(whole.error < 0.0505);
}

TEST_CASE("the days to germination stay within their stated errors over the whole IPI table") {
  Worst days;
  Worst slow;
  Worst indoors;
  Worst whole;
  std::vector<std::pair<double, double>> disputed;
  const int rows = each_row("ipi-mould-days.csv", [&](const auto& row) {
    const double t = number(row[0]);
    const double rh = number(row[1]);
    const double table = number(row[2]);
    const auto fitted = germination_days(at(t, rh));
    if (fitted.has_value() != (table > 0)) disputed.emplace_back(t, rh);
    if (!fitted || table == 0) return;
    days.add(true, *fitted - table);
    slow.add(table >= 20, *fitted / table - 1);
    indoors.add(t >= 10 && t <= 25 && rh <= 85, *fitted / table - 1);
    whole.add(true, *fitted / table - 1);
  });
  CHECK(rows == 1584);
  CHECK(disputed == decltype(disputed){{6, 85}});
  CHECK(days.error < 0.735);
  CHECK(slow.error < 0.0255);
  CHECK(indoors.error < 0.0835);
  CHECK(whole.error < 0.255);
}

void check_figure(std::string_view key, Figure got, json::Value figures, json::Value tolerance) {
  CAPTURE(key);
  REQUIRE(tolerance.is_object());
  const double want = figures[key].number().value();
  const double margin =
      std::max(tolerance["abs"].number().value_or(0), tolerance["rel"].number().value_or(0) * std::abs(want));
  CHECK(got.value() == near(want, margin));
}

TEST_CASE("a museum's year and a damp store's give the expected metrics") {
  const json::Document expected = json::Document::parse(reference("expected-metrics.json")).value();
  const json::Value tolerances = expected.root()["tolerances"];
  const auto all_series = expected.root()["series"].items();
  REQUIRE(all_series.size() == 4);
  for (const json::Value& series : all_series) {
    const std::string_view sensor = series["sensor"].string().value();
    CAPTURE(sensor);
    const Readings readings = series_of(series["file"].string().value(), sensor);
    CHECK(std::ssize(readings) == series["rows"].integer().value());
    const Report report = assess(readings, span_of(readings));
    const Report other = assess(readings, span_of(readings), {.materials = parse_materials("furniture").value()});

    for (const auto& [key, got] : {std::pair{"twpi_years", report.chemical.twpi_years},
                                   {"mrf", report.mold.risk_factor},
                                   {"emc_min_pct", report.mechanical.min_emc_pct},
                                   {"emc_max_pct", report.corrosion.max_emc_pct},
                                   {"dc_pct", report.mechanical.dimensional_change_pct}}) {
      check_figure(key, got, series["closed_form"], tolerances["against_closed_form"]["all"]);
      check_figure(key, got, series["ipi_tables"], tolerances["against_ipi_tables"][key]);
    }
    const auto check = [&](std::string_view key, Figure got, std::string_view family = {}) {
      check_figure(key, got, series, tolerances["other"][family.empty() ? key : family]);
    };
    check("covered_hours", report.coverage.hours);
    check("span_hours", 100 * report.coverage.hours / report.coverage.pct, "covered_hours");
    check("mean_temperature_c", report.mean_temperature_c);
    check("mean_rh_pct", report.mean_rh_pct);
    check("lifetime_multiplier_100", report.chemical.lifetime_multiplier, "lifetime_multiplier_*");
    check("lifetime_multiplier_70", other.chemical.lifetime_multiplier, "lifetime_multiplier_*");
    check("vtt_max_very_sensitive", report.mold.vtt_index_max, "vtt_*");
    check("vtt_final_very_sensitive", report.mold.vtt_index, "vtt_*");
    check("vtt_max_sensitive", other.mold.vtt_index_max, "vtt_*");
    check("wetness_hours", report.corrosion.wet_hours);
    check("bizot_band_pct", report.guidelines.at(0).in_band_pct);
    check("bizot_band_and_swing_pct", report.guidelines.at(0).all_rules_pct);
  }
}

TEST_CASE("a museum room's historical band is the expected one") {
  const Readings readings = series_of("museum.csv", "Room 1");
  const Report report = assess(readings, span_of(readings), {.guidelines = {{find_guideline("en-15757").value()}}});
  const Limits fluctuations = report.guidelines.at(0).fluctuations_pct.value();
  CHECK(fluctuations.min.value() == near(-9.55, 0.1));
  CHECK(fluctuations.max.value() == near(10.22, 0.1));
}

}  // namespace
}  // namespace dewline::risk::test
