#include "storage/site/calibrations.hpp"

#include <cmath>

#include "api/routes/records.hpp"
#include "api/routes/table.hpp"
#include "service/site/sensors.hpp"

namespace dewline::api {
namespace {

using psychro::Conversion;
using psychro::UnitSystem;
using storage::Calibration;
using storage::Snapshot;
using storage::Transaction;

// The quantity's key says in which unit the figures are.
struct Scale {
  QuantityInfo kind;
  Conversion unit;
};

Result<Scale> parse_scale(std::string_view key) {
  std::vector<QuantityInfo> correctable{quantities.begin(), quantities.end()};
  std::erase_if(correctable, [](const QuantityInfo& kind) { return kind.max_correction == 0; });
  for (const QuantityInfo& kind : correctable) {
    for (const UnitSystem units : {UnitSystem::metric, UnitSystem::imperial, UnitSystem::si}) {
      if (Conversion unit = psychro::conversion_for(kind.name, units); unit.key == key) return Scale{kind, unit};
    }
  }
  return invalid("It must be {}, or one of these in another unit, not {}.", list_names(correctable), quote(key));
}

Result<Calibration::Point> parse_point(json::Value given, const Scale& scale) {
  const QuantityInfo& kind = scale.kind;
  json::Fields fields{given, "point"};
  const auto read = [&](std::string_view name) {
    fields.require(name);
    const auto shown = [&](double limit) { return round_to(scale.unit.from_metric(limit), 3); };
    return scale.unit.to_metric(fields.number(name, shown(kind.min), shown(kind.max)).value_or(0));
  };
  const Calibration::Point point{.measured = read("measured"), .reference = read("reference")};
  if (std::abs(point.reference - point.measured) > scale.kind.max_correction) {
    fields.refuse("reference", fmt::format("It must be within {} of what was measured.",
                                           format_number(round_to(scale.kind.max_correction * scale.unit.scale, 3))));
  }
  return fields.finish().map([&] { return point; });
}

void read_correction(json::Fields& fields, Calibration& calibration) {
  fields.require("quantity");
  const Scale scale = fields.parsed("quantity", parse_scale).value_or(Scale{quantities.front()});
  calibration.quantity = scale.kind.quantity;
  const double most = round_to(scale.kind.max_correction * scale.unit.scale, 3);
  const auto offset = fields.number("offset", -most, most);
  const json::Value given = fields.value("points");
  const auto points = given.items();
  if (offset && !given.has_value()) {
    calibration.first.reference = *offset / scale.unit.scale;
  } else if (!offset && points.size() == 2) {
    calibration.first = fields.checked("points", parse_point(points[0], scale)).value_or(Calibration::Point{});
    calibration.second = fields.checked("points", parse_point(points[1], scale));
  } else {
    fields.refuse("offset", R"(Give either an offset, or two points such as {"measured":34.5,"reference":33}.)");
  }
  if (const double gain = calibration.gain(); std::isnan(gain) || gain < 0.5 || gain > 2) {
    fields.refuse("points", "They must be apart, and give a slope from 0.5 to 2. Check their figures.");
  }
}

void read_settings(json::Fields& fields, const TimeZone& zone, Calibration& calibration) {
  calibration.period = read_period(fields, zone, calibration.period);
  if (fields.has("due_at")) calibration.due_at = fields.time("due_at", zone);
  if (fields.has("note")) calibration.note = fields.text("note");
}

void write_calibration(json::Writer& out, const Snapshot& snapshot, const Calibration& calibration, UnitSystem units) {
  const Conversion unit = psychro::conversion_for(info(calibration.quantity).name, units);
  out.field("id", calibration.id).field("sensor", storage::sensors::find(snapshot, calibration.sensor).value().id);
  out.field("quantity", unit.key);
  if (calibration.second) {
    out.field("offset", nullptr).key("points");
    out.objects(std::array{calibration.first, *calibration.second}, [&](const Calibration::Point& point) {
      out.field("measured", unit.rounded(point.measured, 4)).field("reference", unit.rounded(point.reference, 4));
    });
  } else {
    out.field("offset", json::Rounded{calibration.corrected(0) * unit.scale, 4}).field("points", nullptr);
  }
  write_period(out, calibration.period);
  out.field("due_at", calibration.due_at).field("note", calibration.note).field("created_at", calibration.created_at);
}

Response one_response(const Snapshot& snapshot, const Calibration& calibration, int status) {
  return json_response([&](json::Writer& out) { write_calibration(out, snapshot, calibration, UnitSystem::metric); },
                       status);
}

Response list_response(const Snapshot& snapshot, const std::vector<Calibration>& calibrations, UnitSystem units) {
  return json_response([&](json::Writer& out) {
    out.key("calibrations").objects(calibrations, [&](const auto& one) {
      write_calibration(out, snapshot, one, units);
    });
  });
}

Result<std::vector<Calibration>> calibrations_of(const Snapshot& snapshot, const Request& request) {
  return service::find_sensor(snapshot, request.path("id")).map([&](const storage::Sensor& sensor) {
    return storage::calibrations::of_sensor(snapshot, sensor.key);
  });
}

Result<Calibration> find_calibration(const Snapshot& snapshot, const Request& request) {
  return calibrations_of(snapshot, request).and_then([&](const auto& all) {
    return find_record(all, request, "calibration");
  });
}

Result<Response> list_calibrations(Context& context, Request& request) {
  const UnitSystem units = read_units(request.query);
  return show(context, request, [&](const Snapshot& snapshot) {
    return calibrations_of(snapshot, request).map([&](const auto& all) { return list_response(snapshot, all, units); });
  });
}

Result<Response> list_due(Context& context, Request& request) {
  const Time by = request.query.time("by").value_or(context.now());
  const UnitSystem units = read_units(request.query);
  return show(context, request, [&](const Snapshot& snapshot) {
    return list_response(snapshot, storage::calibrations::due_by(snapshot, by), units);
  });
}

Result<Response> post_calibration(Context& context, Request& request) {
  return edit(context, request, [&](Transaction& tx, json::Fields& fields) {
    return service::find_sensor(tx, request.path("id")).and_then([&](const storage::Sensor& sensor) {
      Calibration calibration{.sensor = sensor.key, .period = {.from = context.now()}, .created_at = context.now()};
      read_correction(fields, calibration);
      read_settings(fields, context.settings.time_zone, calibration);
      return fields.finish().map([&] {
        calibration.id = storage::calibrations::add(tx, calibration);
        return one_response(tx, calibration, 201);
      });
    });
  });
}

Result<Response> patch_calibration(Context& context, Request& request) {
  return edit(context, request, [&](Transaction& tx, json::Fields& fields) {
    return find_calibration(tx, request).and_then([&](Calibration calibration) {
      read_settings(fields, context.settings.time_zone, calibration);
      return fields.finish().map([&] {
        storage::calibrations::update(tx, calibration);
        return one_response(tx, calibration, 200);
      });
    });
  });
}

Result<Response> delete_calibration(Context& context, Request& request) {
  return context.database.write([&](Transaction& tx) {
    return find_calibration(tx, request).map([&](const Calibration& calibration) {
      storage::calibrations::remove(tx, calibration.id);
      return no_content();
    });
  });
}

}  // namespace

Routes calibration_routes() {
  return {
      {"GET", "/v1/calibrations/due", Access::read, list_due, with_query},
      {"GET", "/v1/sensors/{id}/calibrations", Access::read, list_calibrations, with_query},
      {"POST", "/v1/sensors/{id}/calibrations", Access::edit, post_calibration},
      {"PATCH", "/v1/sensors/{id}/calibrations/{number}", Access::edit, patch_calibration},
      {"DELETE", "/v1/sensors/{id}/calibrations/{number}", Access::admin, delete_calibration},
  };
}

}  // namespace dewline::api
