#include "service/site/sensors.hpp"

#include "api/routes/inputs.hpp"
#include "api/routes/table.hpp"
#include "core/psychro/formula.hpp"
#include "core/sensor/sensor_id.hpp"
#include "service/ingest/decoding.hpp"
#include "service/series/sensor_history.hpp"

namespace dewline::api {
namespace {

using psychro::UnitSystem;
using storage::Sensor;

// A member that is given replaces its setting, and null puts the default back.
class SensorPatch {
 public:
  explicit SensorPatch(json::Fields& fields) {
    if (fields.has("name")) set(&Sensor::name, fields.name("name"));
    read_decoding(fields);
    if (fields.has("probe_on_cold_spot")) {
      set(&Sensor::probe_on_cold_spot, fields.boolean("probe_on_cold_spot").value_or(true));
    }
    if (has_amount(fields, "temperature_accuracy_c")) {
      set(&Sensor::temperature_accuracy_k, read_amount(fields, "temperature_accuracy_c", 0, 10));
    }
    if (fields.has("rh_accuracy_pct")) set(&Sensor::rh_accuracy_pct, fields.number("rh_accuracy_pct", 0, 20));
    if (fields.has("retired")) set(&Sensor::retired, fields.boolean("retired").value_or(false));
  }

  void operator()(Sensor& sensor) const {
    for (const auto& change : changes_) change(sensor);
  }

 private:
  template <class T>
  void set(T Sensor::*setting, const T& value) {
    changes_.emplace_back([=](Sensor& sensor) { sensor.*setting = value; });
  }

  void set(std::optional<std::string> storage::Decoding::*setting, const std::optional<std::string>& value) {
    changes_.emplace_back([=](Sensor& sensor) { sensor.decoding.*setting = value; });
  }

  // A model and a field map are two ways to one end, so setting either drops the other.
  void read_decoding(json::Fields& fields) {
    std::optional<std::string> model;
    std::optional<std::string> field_map;
    if (const auto found = fields.parsed("model", service::parse_model)) model = (*found)->name;
    if (const json::Value given = fields.value("field_map"); given.has_value()) {
      field_map = fields.checked("field_map", codec::parse_field_map(given).map(codec::field_map_json));
    }
    if (model && field_map) fields.refuse("field_map", "Give either a model or a field map.");
    if (fields.has("model") || field_map) set(&storage::Decoding::model, model);
    if (fields.has("field_map") || model) set(&storage::Decoding::field_map, field_map);
    if (fields.has("sample_interval_s")) {
      const auto interval = fields.seconds("sample_interval_s", Seconds{1}, std::chrono::days{7});
      changes_.emplace_back([=](Sensor& sensor) { sensor.decoding.sample_interval = interval; });
    }
  }

  std::vector<service::SensorChange> changes_;
};

void write_settings(json::Writer& out, const Sensor& sensor, UnitSystem units) {
  const codec::Model* model = service::model_of(sensor);
  const std::string_view set_by = sensor.decoding.model ? "user" : "network";
  out.field("model", model != nullptr ? std::optional{model->name} : std::nullopt);
  out.field("model_set_by", model != nullptr ? std::optional{set_by} : std::nullopt);
  out.key("field_map").raw(sensor.decoding.field_map.value_or("null"));
  out.field("sample_interval_s", sensor.decoding.sample_interval);
  out.field("probe_on_cold_spot", sensor.probe_on_cold_spot);
  psychro::write_field(out, "temperature_accuracy_c", {sensor.temperature_accuracy_k, 2}, units);
  out.field("rh_accuracy_pct", sensor.rh_accuracy_pct).field("retired", sensor.retired);
}

void write_latest(json::Writer& out, const series::Observation& latest, const Sensor& sensor, UnitSystem units) {
  series::write_fields(out, latest, units);
  if (!latest.derived.dew_point_c || (!sensor.temperature_accuracy_k && !sensor.rh_accuracy_pct)) return;
  const auto uncertainty_k = psychro::dew_point_uncertainty_k(
      Celsius{*latest.measured.get(Quantity::temperature)}, PercentRh{*latest.measured.get(Quantity::rh)},
      {sensor.temperature_accuracy_k.value_or(0), sensor.rh_accuracy_pct.value_or(0)});
  psychro::write_field(out, "dew_point_uncertainty_c", {uncertainty_k, 2}, units);
}

void write_sensor(json::Writer& out, const storage::Snapshot& snapshot, const Sensor& sensor, Time now,
                  UnitSystem units) {
  const auto contact = service::contact_with(snapshot, sensor);
  out.field("id", sensor.id).field("name", sensor.display_name());
  out.field("state", name_of(service::state_of(sensor, contact, now)));
  out.field("last_seen", contact ? std::optional{contact->last_seen} : std::nullopt);
  if (const auto latest = service::latest_of(snapshot, *service::history_of(snapshot, sensor))) {
    out.key("latest").object([&] { write_latest(out, *latest, sensor, units); });
  } else {
    out.field("latest", nullptr);
  }
  write_settings(out, sensor, units);
  out.field("created_at", sensor.created_at);
}

Result<Response> show_sensor(Context& context, std::string_view id, UnitSystem units = UnitSystem::metric) {
  return context.database.read([&](const storage::Snapshot& snapshot) {
    return service::find_sensor(snapshot, id).map([&](const Sensor& sensor) {
      return json_response([&](json::Writer& out) { write_sensor(out, snapshot, sensor, context.now(), units); });
    });
  });
}

Result<Response> list_sensors(Context& context, Request& request) {
  const UnitSystem units = read_units(request.query);
  if (const auto checked = request.query.finish(); !checked) return pass_on(checked);
  return context.database.read([&](const storage::Snapshot& snapshot) {
    return json_response([&](json::Writer& out) {
      out.key("sensors").objects(
          request.caller.is_limited() ? std::vector<storage::Sensor>{} : storage::sensors::all(snapshot),
          [&](const Sensor& sensor) { write_sensor(out, snapshot, sensor, context.now(), units); });
    });
  });
}

Result<Response> get_sensor(Context& context, Request& request) {
  const UnitSystem units = read_units(request.query);
  if (const auto checked = request.query.finish(); !checked) return pass_on(checked);
  return show_sensor(context, request.path("id"), units);
}

Result<Response> post_sensor(Context& context, Request& request) {
  const auto body = json::Document::parse(request.body);
  if (!body) return pass_on(body);
  json::Fields fields{body->root()};
  fields.require("id");
  const auto id = fields.parsed("id", parse_sensor_id);
  const SensorPatch patch{fields};
  if (const auto checked = fields.finish(); !checked) return pass_on(checked);
  if (const auto made = service::create_sensor(context, *id, patch); !made) return pass_on(made);
  return show_sensor(context, *id).map([&](Response shown) {
    return created_at(std::move(shown), "/v1/sensors/" + *id);
  });
}

Result<Response> patch_sensor(Context& context, Request& request) {
  const auto body = json::Document::parse(request.body);
  if (!body) return pass_on(body);
  json::Fields fields{body->root()};
  const SensorPatch patch{fields};
  if (const auto checked = fields.finish(); !checked) return pass_on(checked);
  const std::string_view id = request.path("id");
  return service::change_sensor(context, id, patch).and_then([&] { return show_sensor(context, id); });
}

Result<Response> delete_sensor(Context& context, Request& request) {
  return service::delete_sensor(context, request.path("id")).map(no_content);
}

Result<Response> list_models(Context& /*context*/, Request& /*request*/) {
  return json_response([](json::Writer& out) {
    out.key("models").objects(codec::models(), [&](const codec::Model& model) {
      out.field("name", model.name).field("description", model.description);
    });
  });
}

}  // namespace

Routes sensor_routes() {
  return {
      {"GET", "/v1/sensors", {Access::read, LimitedView::filtered}, list_sensors, with_query},
      {"POST", "/v1/sensors", Access::admin, post_sensor},
      {"GET", "/v1/sensors/{id}", Access::read, get_sensor, with_query},
      {"PATCH", "/v1/sensors/{id}", Access::admin, patch_sensor, no_query, Lane::bulk},
      {"DELETE", "/v1/sensors/{id}", Access::admin, delete_sensor},
      {"GET", "/v1/models", Access::read, list_models},
  };
}

}  // namespace dewline::api
