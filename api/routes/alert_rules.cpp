#include "api/routes/alert_inputs.hpp"
#include "api/routes/table.hpp"
#include "storage/alerts/alerts.hpp"

namespace dewline::api {
namespace {

using psychro::UnitSystem;
using storage::AlertRule;

psychro::Conversion as_difference(psychro::Conversion unit) {
  unit.offset = 0;
  return unit;
}

void read_figure(json::Fields& fields, std::string_view name, double lowest, const psychro::Conversion& unit,
                 std::optional<double>& figure) {
  if (!fields.has(name)) return;
  figure = fields.number(name, lowest, 1e9);
  if (figure) figure = unit.to_metric(*figure);
}

Result<> read_settings(json::Fields& fields, AlertRule& stored, UnitSystem units) {
  constexpr Seconds longest = std::chrono::days{30};
  alert::Rule& rule = stored.rule;
  const psychro::Conversion unit = unit_of(rule.kind, rule.quantity, units);
  if (fields.has("subtree")) stored.subtree = fields.boolean("subtree").value_or(false);
  if (stored.subtree && !stored.scope.space) fields.refuse("subtree", "It needs a space.");
  if (fields.has("enabled")) rule.enabled = fields.boolean("enabled");
  if (fields.has("severity")) rule.severity = fields.parsed("severity", alert::parse_severity);
  read_figure(fields, "min", -1e9, unit, rule.limits.min);
  read_figure(fields, "max", -1e9, unit, rule.limits.max);
  read_figure(fields, "hysteresis", 0, as_difference(unit), rule.hysteresis);
  if (fields.has("hold_s")) rule.hold = fields.seconds("hold_s", {}, longest);
  if (fields.has("clear_s")) rule.clear = fields.seconds("clear_s", {}, longest);
  return fields.finish().and_then([&] { return validate(rule); });
}

void write_settings(json::Writer& out, const alert::Rule& rule, UnitSystem units) {
  const psychro::Conversion unit = unit_of(rule.kind, rule.quantity, units);
  out.field("kind", name_of(rule.kind))
      .field("quantity", rule.quantity.empty() ? std::nullopt : std::optional{unit.key});
  out.field("enabled", rule.enabled);
  out.field("severity", rule.severity ? std::optional{name_of(*rule.severity)} : std::nullopt);
  out.field("min", unit.rounded(rule.limits.min, 4)).field("max", unit.rounded(rule.limits.max, 4));
  out.field("hysteresis", as_difference(unit).rounded(rule.hysteresis, 4)).field("unit", unit.symbol);
  out.field("hold_s", rule.hold).field("clear_s", rule.clear);
}

void write_rule(json::Writer& out, const storage::Snapshot& snapshot, const AlertRule& stored, UnitSystem units) {
  const auto& [sensor, space] = stored.scope;
  out.field("id", stored.id);
  out.field("sensor", sensor ? std::optional{storage::sensors::find(snapshot, *sensor).value().id} : std::nullopt);
  out.field("space", space ? std::optional{storage::spaces::find(snapshot, *space).value().id} : std::nullopt);
  out.field("subtree", stored.subtree);
  write_settings(out, stored.rule, units);
}

Response rule_response(const storage::Snapshot& snapshot, const AlertRule& stored, UnitSystem units) {
  return json_response([&](json::Writer& out) { write_rule(out, snapshot, stored, units); });
}

Result<AlertRule> find_rule(const storage::Snapshot& snapshot, const Request& request) {
  const auto all = storage::alert_rules::all(snapshot);
  const auto found = std::ranges::find(all, numeric_id(request), &AlertRule::id);
  if (found == all.end()) return no_such("alert rule", request);
  return *found;
}

Result<> check_is_new(const storage::Snapshot& snapshot, const AlertRule& wanted) {
  for (const AlertRule& other : storage::alert_rules::all(snapshot)) {
    if (other.scope.sensor == wanted.scope.sensor && other.scope.space == wanted.scope.space &&
        other.rule.kind == wanted.rule.kind && other.rule.quantity == wanted.rule.quantity) {
      return fail(ErrorKind::conflict, "Rule {} is for the same already. Change that one.", other.id);
    }
  }
  return {};
}

Result<Response> list_rules(Context& context, Request& request) {
  const UnitSystem units = read_units(request.query);
  return show(context, request, [&](const storage::Snapshot& snapshot) {
    return json_response([&](json::Writer& out) {
      out.key("rules").objects(storage::alert_rules::all(snapshot),
                               [&](const AlertRule& one) { write_rule(out, snapshot, one, units); });
      out.key("defaults").objects(alert::default_checks(), [&](const alert::Check& it) {
        const auto hysteresis = it.hysteresis > 0 ? std::optional{it.hysteresis} : std::nullopt;
        write_settings(out, {it.kind, it.quantity, it.enabled, it.severity, it.limits, hysteresis, it.hold, it.clear},
                       units);
      });
    });
  });
}

Result<Response> get_rule(Context& context, Request& request) {
  const UnitSystem units = read_units(request.query);
  return show(context, request, [&](const storage::Snapshot& snapshot) {
    return find_rule(snapshot, request).map([&](const AlertRule& found) {
      return rule_response(snapshot, found, units);
    });
  });
}

// A quantity such as temperature_f says which units the limits are in.
UnitSystem units_implied(std::string_view quantity, UnitSystem asked) {
  const auto metric_key = alert::parse_quantity(quantity);
  if (!metric_key || psychro::conversion_for(*metric_key, asked).key == quantity) return asked;
  if (quantity == *metric_key) return UnitSystem::metric;
  return psychro::conversion_for(*metric_key, UnitSystem::si).key == quantity ? UnitSystem::si : UnitSystem::imperial;
}

Result<Response> post_rule(Context& context, Request& request) {
  const UnitSystem asked = read_units(request.query);
  if (const auto checked = request.query.finish(); !checked) return pass_on(checked);
  return edit(context, request, [&](storage::Transaction& tx, json::Fields& fields) -> Result<Response> {
    fields.require("kind");
    const auto named = Named::find(tx, fields.text("sensor"), fields.text("space"));
    if (!named) return invalid("{}", named.error().message);
    if (named->sensor && named->space) fields.refuse("space", "Give either a sensor or a space.");
    AlertRule stored{.scope = named->keys(),
                     .rule = {.kind = fields.parsed("kind", alert::parse_kind).value_or(alert::Kind{}),
                              .quantity = fields.parsed("quantity", alert::parse_quantity).value_or(""),
                              .enabled = true}};
    const UnitSystem units = units_implied(fields.text("quantity").value_or(""), asked);
    return read_settings(fields, stored, units).and_then([&] { return check_is_new(tx, stored); }).map([&] {
      stored.id = storage::alert_rules::save(tx, stored);
      return created_at(rule_response(tx, stored, units), fmt::format("/v1/alert-rules/{}", stored.id));
    });
  });
}

Result<Response> patch_rule(Context& context, Request& request) {
  const UnitSystem units = read_units(request.query);
  if (const auto checked = request.query.finish(); !checked) return pass_on(checked);
  return edit(context, request, [&](storage::Transaction& tx, json::Fields& fields) {
    return find_rule(tx, request).and_then([&](AlertRule stored) {
      return read_settings(fields, stored, units).map([&] {
        storage::alert_rules::save(tx, stored);
        return rule_response(tx, stored, units);
      });
    });
  });
}

Result<Response> delete_rule(Context& context, Request& request) {
  return context.database.write([&](storage::Transaction& tx) -> Result<Response> {
    if (!storage::alert_rules::remove(tx, numeric_id(request))) return no_such("alert rule", request);
    return no_content();
  });
}

}  // namespace

Routes alert_rule_routes() {
  return {
      {"GET", "/v1/alert-rules", Access::read, list_rules, with_query},
      {"POST", "/v1/alert-rules", Access::admin, post_rule, with_query},
      {"GET", "/v1/alert-rules/{id}", Access::read, get_rule, with_query},
      {"PATCH", "/v1/alert-rules/{id}", Access::admin, patch_rule, with_query},
      {"DELETE", "/v1/alert-rules/{id}", Access::admin, delete_rule},
  };
}

}  // namespace dewline::api
