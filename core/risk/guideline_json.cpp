#include "core/risk/guideline_json.hpp"

#include <algorithm>
#include <array>

#include "core/base/text.hpp"
#include "core/json/fields.hpp"

namespace dewline::risk {
namespace {

using psychro::UnitSystem;

struct NamedMethod {
  std::string_view name;
};
constexpr std::array methods{NamedMethod{"band"}, NamedMethod{"set_point"}, NamedMethod{"historical"}};

// A number in the JSON, by its metric key and range.
struct Key {
  std::string_view name;
  double min = 0;
  double max = 100;
};

constexpr Key temperature_key(std::string_view name) {
  return {name, info(Quantity::temperature).min, info(Quantity::temperature).max};
}
constexpr Key annual_mean_key = temperature_key("max_annual_mean_temperature_c");

// These two list the numbers once, for reading and for writing.
void each_limit(auto& band, auto visit) {
  visit(temperature_key("min_temperature_c"), band.temperature_c.min);
  visit(temperature_key("max_temperature_c"), band.temperature_c.max);
  visit(Key{"min_rh_pct"}, band.rh_pct.min);
  visit(Key{"max_rh_pct"}, band.rh_pct.max);
  visit(Key{"max_temperature_swing_c"}, band.max_temperature_swing_c);
  visit(Key{"max_rh_swing_pct"}, band.max_rh_swing_pct);
}

void each_drift(auto& guideline, auto visit) {
  visit(Key{"seasonal_temperature_rise_c"}, guideline.temperature_drift_c.rise);
  visit(Key{"seasonal_temperature_fall_c"}, guideline.temperature_drift_c.fall);
  visit(Key{"short_term_temperature_change_c"}, guideline.temperature_drift_c.short_term);
  visit(Key{"seasonal_rh_rise_pct"}, guideline.rh_drift_pct.rise);
  visit(Key{"seasonal_rh_fall_pct"}, guideline.rh_drift_pct.fall);
  visit(Key{"short_term_rh_change_pct"}, guideline.rh_drift_pct.short_term);
}

std::string spelt(std::string_view metric_key, UnitSystem units) {
  return psychro::conversion_for(metric_key, units).key;
}

std::optional<double> read_number(json::Fields& fields, const Key& key, UnitSystem units) {
  const psychro::Conversion unit = psychro::conversion_for(key.name, units);
  const auto given =
      fields.number(unit.key, round_to(unit.from_metric(key.min), 6), round_to(unit.from_metric(key.max), 6));
  return given ? std::optional{unit.to_metric(*given)} : std::nullopt;
}

// A limit that is not given is that of `band`.
Band read_band(json::Fields& fields, Band band, UnitSystem units) {
  each_limit(band, [&](const Key& key, std::optional<double>& limit) {
    if (const auto given = read_number(fields, key, units)) limit = given;
  });
  const auto check_order = [&](const Limits& limits, std::string_view min_key, std::string_view max_key) {
    if (limits.min && limits.max && *limits.min > *limits.max)
      fields.refuse(spelt(min_key, units), fmt::format("It must not be above {}.", spelt(max_key, units)));
  };
  check_order(band.temperature_c, "min_temperature_c", "max_temperature_c");
  check_order(band.rh_pct, "min_rh_pct", "max_rh_pct");
  return band;
}

Result<Method> parse_method(std::string_view name) {
  for (std::size_t at = 0; at < methods.size(); ++at)
    if (methods[at].name == name) return static_cast<Method>(at);
  return invalid("It must be {}, not {}.", list_names(methods), quote(name));
}

Result<std::chrono::month_day> parse_day_of_year(std::string_view text) {
  const auto day = parse_date(fmt::format("2001-{}", text));  // not a leap year: a season must begin every year
  if (!day) return invalid("It must be a month and day that every year has, such as 11-01, not {}.", quote(text));
  const std::chrono::year_month_day date{*day};
  return date.month() / date.day();
}

Result<std::vector<Season>> parse_seasons(json::Value list, const Band& all_year, UnitSystem units,
                                          const std::string& path) {
  constexpr std::size_t most_seasons = 24;
  const std::vector<json::Value> items = list.items();
  if ((list.has_value() && !list.is_array()) || items.size() > most_seasons)
    return invalid("{} must be an array of at most {} seasons.", path, most_seasons);
  std::vector<Season> seasons;
  for (const json::Value& item : items) {
    json::Fields fields(item, fmt::format("{}[{}]", path, seasons.size()));
    fields.require("from");
    const auto from = fields.parsed("from", parse_day_of_year);
    if (from && std::ranges::find(seasons, *from, &Season::from) != seasons.end())
      fields.refuse("from", "Another season begins on that day.");
    const Band band = read_band(fields, all_year, units);
    if (const auto read = fields.finish(); !read) return pass_on(read);
    seasons.push_back({*from, band});
  }
  std::ranges::sort(seasons, {}, &Season::from);
  return seasons;
}

Result<Guideline> checked(Guideline guideline) {
  const bool limits_nothing =
      guideline.method == Method::band && guideline.band == Band{} &&
      std::ranges::all_of(guideline.seasons, [](const Season& season) { return season.band == Band{}; });
  if (limits_nothing) return invalid("A guideline needs at least one limit, such as max_rh_pct.");
  if (guideline.method == Method::historical && (guideline.band != Band{} || !guideline.seasons.empty()))
    return invalid("A historical guideline takes its limits from the readings. Give other limits as a second one.");
  const bool limits_swing = guideline.band.max_temperature_swing_c || guideline.band.max_rh_swing_pct;
  if (guideline.method == Method::set_point && (limits_swing || !guideline.seasons.empty()))
    return invalid("A set_point guideline takes no seasons or swings: its seasonal and short-term fields say that.");
  if (const auto published = find_guideline(guideline.name); published && *published != guideline)
    return invalid("{} is the name of a published guideline. Give yours another name.", quote(guideline.name));
  return guideline;
}

}  // namespace

Result<Guideline> parse_guideline(json::Value value, UnitSystem units, const std::string& path) {
  if (const auto name = value.string()) return find_guideline(*name);
  json::Fields fields(value, path);
  fields.require("name");
  Guideline guideline{.name = fields.name("name").value_or("")};
  guideline.title = fields.name("title").value_or(guideline.name);
  guideline.method = fields.parsed("method", parse_method).value_or(Method::band);
  guideline.band = read_band(fields, {}, units);
  guideline.max_annual_mean_temperature_c = read_number(fields, annual_mean_key, units);
  if (guideline.method == Method::set_point) {
    each_drift(guideline, [&](const Key& key, double& allowance) {
      fields.require(spelt(key.name, units));
      allowance = read_number(fields, key, units).value_or(0);
    });
  }
  const json::Value seasons = fields.value("seasons");
  if (const auto read = fields.finish(); !read) return pass_on(read);

  auto parsed = parse_seasons(seasons, guideline.band, units, path.empty() ? "seasons" : path + ".seasons");
  if (!parsed) return pass_on(parsed);
  guideline.seasons = std::move(*parsed);
  return checked(std::move(guideline));
}

void write_fields(json::Writer& writer, const Guideline& guideline, UnitSystem units) {
  const auto write_number = [&](const Key& key, std::optional<double> number) {
    psychro::write_field(writer, key.name, {number, 9}, units);
  };
  writer.field("name", guideline.name).field("title", guideline.title);
  writer.field("method", methods.at(static_cast<std::size_t>(guideline.method)).name);
  each_limit(guideline.band, write_number);
  write_number(annual_mean_key, guideline.max_annual_mean_temperature_c);
  if (guideline.method == Method::set_point) each_drift(guideline, write_number);
  writer.key("seasons").objects(guideline.seasons, [&](const Season& season) {
    writer.field("from", fmt::format("{:02}-{:02}", unsigned{season.from.month()}, unsigned{season.from.day()}));
    each_limit(season.band, write_number);
  });
}

}  // namespace dewline::risk
