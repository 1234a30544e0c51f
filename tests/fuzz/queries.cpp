// Input: a request's target.
#include <cmath>

#include "api/http/target.hpp"
#include "core/logger/options.hpp"
#include "core/risk/overrides.hpp"
#include "core/sensor/sensor_id.hpp"
#include "core/series/step.hpp"
#include "tests/core/logger/examples.hpp"
#include "tests/fuzz/fuzzer.hpp"

namespace dewline::fuzz {
namespace {

std::string percent_encoded(std::string_view text) {
  std::string encoded;
  for (const char c : text) encoded += fmt::format("%{:02x}", static_cast<unsigned char>(c));
  return encoded;
}

// Any bytes that a client escapes arrive as they were.
void check_escaping(std::string_view text) {
  if (text.empty()) return;
  auto target = api::parse_target(fmt::format("/{0}?{0}={0}", percent_encoded(text)));
  require(target && target->segments.size() == 1 && target->segments[0] == text && target->query.text(text) == text);
}

void check_times(Parameters& query) {
  const TimeZone zone = logger::examples::berlin();
  query.set_zone(zone);
  const TimeRange range = query.range();
  const auto asked_step = query.parsed("every", series::parse_step);
  const auto points = query.integer("points", 1, 10'000);
  require(!points || (points >= 1 && points <= 10'000));
  require(range.from <= range.to || !query.finish());
  if (range.to < range.from) return;

  const auto step = asked_step.value_or(series::step_for(range, static_cast<std::size_t>(points.value_or(1)), zone));
  const auto again = series::parse_step(format_step(step));
  require(again && again->span == step.span && again->months == step.months, format_step(step));
  for (const Time time : {range.from, range.to}) {
    require(is_in_bounds(time) && parse_time(format_rfc3339(time)) == time, format_rfc3339(time));
    require(series::bucket_around(time, step, zone).contains(time), format_rfc3339(time) + " " + format_step(step));
  }
}

}  // namespace

std::vector<std::string> seeds() {
  return {"/v1/sensors/A8:40:41:00:01:81:C0:DE/readings?from=2024-03-31&to=2024-10-27T02:30:00.5%2B01:00&every=2h",
          "/v1/spaces/crypt/readings/?from=1709251200&to=1729990800000&points=500&units=imperial",
          "/?from=2024-10-27T02:59:60+02:00&every=1mo",
          "/?from=2024-03-31T00:59:59Z&every=90m",
          "/?from=0001-01-01&to=9999-12-31&every=1y",
          "http://example.org:8080/v1/calc?t=-2.5e1&for=2w&dry_run",
          "/risk?materials=paper,wood&guideline=bizot,ashrae-aa&vtt_class=sensitive&activation_energy=100",
          "/risk?warmer_by=-3&hold_rh_min=40&hold_rh_max=60&temperature_factor=0.7&light_sensitivity=high",
          "/v1/imports?date_order=dmy&decimal=comma&temperature_unit=f&column=2:rh_pct:D%C3%A9p%C3%B4t&sheet=[1]|"};
}

void examine(std::string_view input) {
  check_escaping(input.substr(0, 8));
  auto target = api::parse_target(input);
  if (is_clearly_refused(target)) return;
  for (const std::string& segment : target->segments) {
    require(!segment.empty());
    const auto id = parse_sensor_id(segment);
    require(is_clearly_refused(id) || parse_sensor_id(*id) == *id, segment);
  }

  Parameters& query = target->query;
  check_times(query);
  const auto number = query.number("t");
  require(!number || (std::isfinite(*number) && parse_number(format_number(*number)) == number));
  const auto duration = query.duration("for");
  require(!duration || (duration > Seconds{0} && duration <= std::chrono::years{100}));
  query.flag("dry_run");
  query.parsed("guideline", risk::find_guidelines);
  query.parsed("vtt_class", risk::parse_vtt_class);
  is_clearly_refused(
      risk::Overrides{.materials = query.parsed("materials", risk::parse_materials), .light_budget_lux_hours = number}
          .applied_to({}));
  const auto units = query.parsed("units", psychro::parse_unit_system).value_or(psychro::UnitSystem::metric);
  is_clearly_refused(risk::WhatIfInput{.units = units, .warmer_by = number}.applied_to({}));
  logger::read_options(query);
  is_clearly_refused(query.finish());
}

}  // namespace dewline::fuzz
