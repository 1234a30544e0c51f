#include "service/site/spaces.hpp"

#include "api/routes/records.hpp"
#include "api/routes/table.hpp"
#include "core/risk/materials.hpp"
#include "core/sensor/sensor_id.hpp"
#include "service/series/periods.hpp"
#include "service/series/space_history.hpp"

namespace dewline::api {
namespace {

using psychro::UnitSystem;
using storage::Snapshot;
using storage::Space;
using storage::Transaction;

Result<std::string> parse_kind(std::string_view kind) {
  if (kind == "site" || kind == "room" || kind == "case") return std::string{kind};
  return invalid("It must be site, room or case, not {}.", quote(kind));
}

Result<std::string> parse_material_names(json::Value list) {
  if (list.has_value() && !list.is_array()) return invalid(R"(It must be an array of names, such as ["paper"].)");
  std::vector<std::string> names;
  for (const json::Value& item : list.items()) {
    const auto material = risk::find_material(item.string() ? std::string{*item.string()} : item.dump());
    if (!material) return pass_on(material);
    if (std::ranges::count(names, (*material)->name) == 0) names.emplace_back((*material)->name);
  }
  return join(names, ",");
}

// A member that is given replaces its setting, and null puts the default back.
void read_settings(json::Fields& fields, const Snapshot& snapshot, Space& space) {
  if (fields.has("name")) space.name = fields.name("name").value_or(space.id);
  if (fields.has("kind")) space.kind = fields.parsed("kind", parse_kind).value_or(Space{}.kind);
  if (fields.has("parent")) {
    space.parent = fields.parsed(
        "parent", [&](std::string_view id) { return service::find_space(snapshot, id).map(&Space::key); });
  }
  if (fields.has("materials")) {
    space.materials = fields.checked("materials", parse_material_names(fields.value("materials"))).value_or("");
  }
  if (fields.has("temperature_factor")) space.temperature_factor = fields.number("temperature_factor", 0, 1);
  if (fields.has("light_budget_lux_hours")) {
    space.light_budget_lux_hours = fields.number("light_budget_lux_hours", 1, 100'000'000);
  }
}

void write_space(json::Writer& out, const Snapshot& snapshot, const Request& request, const Space& space, Time now,
                 UnitSystem units) {
  out.field("id", space.id).field("name", space.name).field("kind", space.kind);
  const auto parent = space.parent ? std::optional{storage::spaces::find(snapshot, *space.parent)->id} : std::nullopt;
  out.field("parent", request.caller.sees(parent) ? parent : std::nullopt);
  out.key("materials").values(space.materials.empty() ? std::vector<std::string_view>{} : split(space.materials, ','));
  out.field("temperature_factor", space.temperature_factor);
  out.field("light_budget_lux_hours", space.light_budget_lux_hours);
  out.key("sensors").array([&] {
    for (const auto& placement : storage::placements::in_space(snapshot, space.key, service::moment(now))) {
      out.value(storage::sensors::find(snapshot, placement.sensor)->id);
    }
  });
  write_latest(out, service::latest_of(snapshot, *service::history_of(snapshot, space)), units);
  out.field("created_at", space.created_at);
}

Result<Response> space_response(const Snapshot& snapshot, const Request& request, std::string_view id, Time now,
                                UnitSystem units = UnitSystem::metric) {
  return service::find_space(snapshot, id).map([&](const Space& space) {
    return json_response([&](json::Writer& out) { write_space(out, snapshot, request, space, now, units); });
  });
}

Result<Response> list_spaces(Context& context, Request& request) {
  const UnitSystem units = read_units(request.query);
  return show(context, request, [&](const Snapshot& snapshot) {
    auto spaces = storage::spaces::all(snapshot);
    std::erase_if(spaces, [&](const Space& space) { return !request.caller.sees(space.id); });
    return json_response([&](json::Writer& out) {
      out.key("spaces").objects(
          spaces, [&](const Space& space) { write_space(out, snapshot, request, space, context.now(), units); });
    });
  });
}

Result<Response> get_space(Context& context, Request& request) {
  const UnitSystem units = read_units(request.query);
  return show(context, request, [&](const Snapshot& snapshot) {
    return space_response(snapshot, request, request.path("id"), context.now(), units);
  });
}

Result<Response> post_space(Context& context, Request& request) {
  return edit(context, request, [&](Transaction& tx, json::Fields& fields) {
    Space space{.id = fields.parsed("id", parse_sensor_id).value_or(""), .created_at = context.now()};
    space.name = space.id;
    read_settings(fields, tx, space);
    if (space.name.empty()) fields.refuse("name", "Give a name, an id, or both.");
    if (space.id.empty()) space.id = slug_for(space.name, "space");
    return fields.finish()
        .and_then([&] { return service::create_space(tx, space); })
        .and_then([&] { return space_response(tx, request, space.id, space.created_at); })
        .map([&](Response shown) { return created_at(std::move(shown), "/v1/spaces/" + space.id); });
  });
}

Result<Response> patch_space(Context& context, Request& request) {
  const std::string_view id = request.path("id");
  const auto changed = edit(context, request, [&](Transaction& tx, json::Fields& fields) {
    return service::find_space(tx, id).and_then([&](Space space) {
      read_settings(fields, tx, space);
      return fields.finish().and_then([&] { return service::update_space(tx, space); }).map(no_content);
    });
  });
  if (!changed) return pass_on(changed);
  return show(context, request,
              [&](const Snapshot& snapshot) { return space_response(snapshot, request, id, context.now()); });
}

Result<Response> delete_space(Context& context, Request& request) {
  return context.database.write([&](Transaction& tx) {
    return service::find_space(tx, request.path("id"))
        .and_then([&](const Space& space) { return service::delete_space(tx, space); })
        .map(no_content);
  });
}

Result<Response> list_materials(Context& /*context*/, Request& /*request*/) {
  return json_response([](json::Writer& out) {
    out.key("materials").objects(risk::materials(), [&](const risk::Material& material) {
      out.field("name", material.name).field("title", material.title);
    });
  });
}

}  // namespace

Routes space_routes() {
  return {
      {"GET", "/v1/spaces", {Access::read, LimitedView::filtered}, list_spaces, with_query},
      {"POST", "/v1/spaces", Access::edit, post_space},
      {"GET", "/v1/spaces/{id}", {Access::read, LimitedView::space_in_path}, get_space, with_query},
      {"PATCH", "/v1/spaces/{id}", Access::edit, patch_space},
      {"DELETE", "/v1/spaces/{id}", Access::admin, delete_space},
      {"GET", "/v1/materials", {Access::read, LimitedView::everything}, list_materials},
  };
}

}  // namespace dewline::api
