#include "api/routes/records.hpp"
#include "api/routes/table.hpp"
#include "service/series/space_history.hpp"
#include "service/site/sensors.hpp"
#include "service/site/spaces.hpp"

namespace dewline::api {
namespace {

using storage::Placement;
using storage::Snapshot;
using storage::Transaction;

Result<std::vector<Quantity>> parse_quantities(json::Value list) {
  if (list.items().empty()) return invalid(R"(It must be an array of one or more names, such as ["rh_pct"].)");
  std::vector<QuantityInfo> allowed{quantities.begin(), quantities.end()};
  std::erase_if(allowed, [](const QuantityInfo& kind) { return !service::describes_a_space(kind.quantity); });
  std::vector<Quantity> named;
  for (const json::Value& item : list.items()) {
    const auto found = std::ranges::find(allowed, item.string().value_or(""), &QuantityInfo::name);
    if (found == allowed.end())
      return invalid("Each must be {}, not {}.", list_names(allowed), printable(item.dump(), 64));
    if (std::ranges::count(named, found->quantity) == 0) named.push_back(found->quantity);
  }
  return named;
}

std::optional<std::vector<Quantity>> read_quantities(json::Fields& fields) {
  const json::Value list = fields.value("quantities");
  return list.has_value() ? fields.checked("quantities", parse_quantities(list)) : std::nullopt;
}

void write_placement(json::Writer& out, const Snapshot& snapshot, const Placement& placement) {
  out.field("id", placement.id).field("space", storage::spaces::find(snapshot, placement.space)->id);
  out.field("sensor", storage::sensors::find(snapshot, placement.sensor)->id);
  write_period(out, placement.period);
  out.field("role", service::name_of(placement.role));
  if (placement.quantities.empty()) {
    out.field("quantities", nullptr);
  } else {
    out.key("quantities").array([&] {
      for (const Quantity quantity : placement.quantities) out.value(info(quantity).name);
    });
  }
  out.field("primary", placement.primary).field("shared", placement.shared);
}

Response placement_response(const Snapshot& snapshot, const Placement& placement, int status) {
  return json_response([&](json::Writer& out) { write_placement(out, snapshot, placement); }, status);
}

Result<Placement> find_placement(const Snapshot& snapshot, const Request& request) {
  return service::find_space(snapshot, request.path("id")).and_then([&](const storage::Space& space) {
    return find_record(storage::placements::in_space(snapshot, space.key), request, "placement");
  });
}

Result<Response> list_placements(Context& context, Request& request) {
  const TimeRange range = request.query.range();
  return show(context, request, [&](const Snapshot& snapshot) {
    return find_subject(snapshot, request).map([&](const service::Subject& subject) {
      const auto placements = subject.key.space ? storage::placements::in_space(snapshot, *subject.key.space, range)
                                                : storage::placements::of_sensor(snapshot, *subject.key.sensor, range);
      return json_response([&](json::Writer& out) {
        out.key("placements").objects(placements, [&](const Placement& one) { write_placement(out, snapshot, one); });
      });
    });
  });
}

Result<Response> post_placement(Context& context, Request& request) {
  return edit(context, request, [&](Transaction& tx, json::Fields& fields) -> Result<Response> {
    const auto space = service::find_space(tx, request.path("id"));
    if (!space) return pass_on(space);
    const auto sensor_key = [&](std::string_view id) {
      return service::find_sensor(tx, id).map(&storage::Sensor::key);
    };
    fields.require("sensor");
    const service::NewPlacement wanted{
        .space = space->key,
        .sensor = fields.parsed("sensor", sensor_key).value_or(storage::SensorKey{}),
        .period = read_period(fields, context.settings.time_zone, {.from = context.now()}),
        .replaces = fields.parsed("replaces", sensor_key),
        .role = fields.parsed("role", service::parse_role),
        .quantities = read_quantities(fields),
        .primary = fields.boolean("primary"),
        .shared = fields.boolean("shared").value_or(false)};
    return fields.finish().and_then([&] { return service::place(tx, wanted); }).map([&](const Placement& placement) {
      return placement_response(tx, placement, 201);
    });
  });
}

Result<Response> patch_placement(Context& context, Request& request) {
  return edit(context, request, [&](Transaction& tx, json::Fields& fields) {
    return find_placement(tx, request).and_then([&](Placement placement) {
      placement.period = read_period(fields, context.settings.time_zone, placement.period);
      placement.role = fields.parsed("role", service::parse_role).value_or(placement.role);
      if (fields.has("quantities")) placement.quantities = read_quantities(fields).value_or(std::vector<Quantity>{});
      placement.primary = fields.boolean("primary").value_or(placement.primary);
      placement.shared = fields.boolean("shared").value_or(placement.shared);
      return fields.finish().and_then([&] { return service::update_placement(tx, placement); }).map([&] {
        return placement_response(tx, placement, 200);
      });
    });
  });
}

Result<Response> delete_placement(Context& context, Request& request) {
  return context.database.write([&](Transaction& tx) {
    return find_placement(tx, request).map([&](const Placement& placement) {
      storage::placements::remove(tx, placement.id);
      return no_content();
    });
  });
}

}  // namespace

Routes placement_routes() {
  return {
      {"GET", "/v1/sensors/{id}/placements", Access::read, list_placements, with_query},
      {"GET", "/v1/spaces/{id}/placements", {Access::read, LimitedView::space_in_path}, list_placements, with_query},
      {"POST", "/v1/spaces/{id}/placements", Access::edit, post_placement},
      {"PATCH", "/v1/spaces/{id}/placements/{number}", Access::edit, patch_placement},
      {"DELETE", "/v1/spaces/{id}/placements/{number}", Access::admin, delete_placement},
  };
}

}  // namespace dewline::api
