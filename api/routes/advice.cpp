#include "service/risk/advice.hpp"

#include "api/routes/records.hpp"
#include "api/routes/table.hpp"
#include "core/psychro/parameter.hpp"

namespace dewline::api {
namespace {

using psychro::UnitSystem;
using service::PresentAir;

struct Question {
  UnitSystem units;
  PercentRh target;
  std::optional<PresentAir> indoors;
  std::optional<PresentAir> outdoors;
};

std::optional<double> read_number(Parameters& query, const psychro::Parameter& parameter, UnitSystem units) {
  const auto given = query.number(parameter.name);
  if (!given) return std::nullopt;
  const auto metric = parameter.to_metric(*given, units);
  if (metric) return *metric;
  // The message begins with the name, which `refuse` gives too.
  query.refuse(parameter.name, "It" + metric.error().message.substr(parameter.name.size()));
  return std::nullopt;
}

std::optional<PresentAir> read_air(Parameters& query, std::string_view t_name, std::string_view rh_name,
                                   UnitSystem units, Time now) {
  const auto t = read_number(query, psychro::temperature_parameter(t_name), units);
  const auto rh = read_number(query, psychro::rh_parameter(rh_name), units);
  if (t && rh) return PresentAir{now, {Celsius{*t}, PercentRh{*rh}}};
  if (t || rh) query.require(t ? rh_name : t_name);
  return std::nullopt;
}

Question read_question(Parameters& query, Time now) {
  const UnitSystem units = read_units(query);
  return {.units = units,
          .target = PercentRh{read_number(query, {"target_rh", "rh_pct", 1, 100}, units).value_or(50)},
          .outdoors = read_air(query, "outdoor_t", "outdoor_rh", units, now)};
}

void write_air(json::Writer& out, const std::optional<PresentAir>& present, UnitSystem units) {
  if (!present) {
    out.value(nullptr);
    return;
  }
  out.object([&] {
    out.field("time", present->time);
    psychro::write_field(out, "temperature_c", {present->air.temperature.value, 2}, units);
    out.field("rh_pct", present->air.rh.value);
  });
}

void write_airing(json::Writer& out, const Question& asked) {
  if (asked.indoors && asked.outdoors) {
    const psychro::Airing airing = psychro::advise_airing(asked.indoors->air, asked.outdoors->air);
    out.field("effect", name_of(airing.effect)).field("summary", airing.summary);
    out.field("resulting_rh_pct", json::Rounded{airing.resulting_rh.value, 1});
    return;
  }
  out.field("effect", "unknown").field("resulting_rh_pct", nullptr);
  out.field("summary", asked.indoors ? "There is no outdoor temperature and RH from the last two hours."
                                     : "There is no indoor temperature and RH from the last two hours.");
}

void write_target(json::Writer& out, const Question& asked) {
  const auto needed = asked.indoors ? psychro::temperature_for_rh(asked.indoors->air, asked.target) : std::nullopt;
  std::optional<double> needed_c;
  std::optional<double> change_k;
  if (needed && asked.indoors) {
    needed_c = needed->value;
    change_k = needed->value - asked.indoors->air.temperature.value;
  }
  out.field("rh_pct", asked.target.value);
  psychro::write_field(out, "temperature_c", {needed_c, 1}, asked.units);
  psychro::write_field(out, "temperature_change_c", {change_k, 1}, asked.units);
}

void write_unwrapping(json::Writer& out, const Question& asked) {
  const auto advice = asked.indoors ? psychro::advise_unwrapping(asked.indoors->air) : std::nullopt;
  const auto write = [&](std::string_view key, Celsius psychro::Unwrapping::*figure) {
    psychro::write_field(out, key, {advice ? std::optional{((*advice).*figure).value} : std::nullopt, 1}, asked.units);
  };
  write("condenses_at_c", &psychro::Unwrapping::condenses_at);
  write("safe_from_c", &psychro::Unwrapping::safe_from);
}

Response answer(const Question& asked) {
  return json_response([&](json::Writer& out) {
    write_air(out.key("indoors"), asked.indoors, asked.units);
    write_air(out.key("outdoors"), asked.outdoors, asked.units);
    out.key("airing").object([&] { write_airing(out, asked); });
    out.key("target").object([&] { write_target(out, asked); });
    out.key("unwrapping").object([&] { write_unwrapping(out, asked); });
  });
}

Result<Response> get_advice(Context& context, Request& request) {
  const Time now = context.now();
  Question asked = read_question(request.query, now);
  const auto outdoor_sensor = request.query.text("outdoor");
  if (outdoor_sensor && asked.outdoors)
    request.query.refuse("outdoor", "Give either a sensor or outdoor_t and outdoor_rh.");
  return show(context, request, [&](const storage::Snapshot& snapshot) -> Result<Response> {
    const auto subject = find_subject(snapshot, request);
    if (!subject) return pass_on(subject);
    asked.indoors = service::present_air(snapshot, *subject->judged_history, now);
    if (outdoor_sensor) {
      const auto outdoor = service::find_subject(snapshot, service::Subject::Kind::sensor, *outdoor_sensor);
      if (!outdoor) return invalid("outdoor: {}", outdoor.error().message);
      asked.outdoors = service::present_air(snapshot, *outdoor->judged_history, now);
    } else if (!asked.outdoors) {
      asked.outdoors = service::present_outdoor_air(snapshot, *subject, now);
    }
    return answer(asked);
  });
}

Result<Response> calculate_advice(Context& context, Request& request) {
  Question asked = read_question(request.query, context.now());
  request.query.require("t");
  asked.indoors = read_air(request.query, "t", "rh", asked.units, context.now());
  return request.query.finish().map([&] { return answer(asked); });
}

}  // namespace

Routes advice_routes() {
  return {
      {"GET", "/v1/sensors/{id}/advice", Access::read, get_advice, with_query},
      {"GET", "/v1/spaces/{id}/advice", {Access::read, LimitedView::space_in_path}, get_advice, with_query},
      {"GET", "/v1/calc/advice", {Access::read, LimitedView::everything}, calculate_advice, with_query},
  };
}

}  // namespace dewline::api
