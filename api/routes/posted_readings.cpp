// Readings from any source that is not a network server.
#include "api/routes/inputs.hpp"
#include "api/routes/table.hpp"
#include "core/sensor/sensor_id.hpp"
#include "service/ingest/decoding.hpp"
#include "service/ingest/ingest.hpp"

namespace dewline::api {
namespace {

// Derived values are passed over, so that a READING can be posted as it was read.
void pass_over_derived_values(json::Fields& fields) {
  for (const series::Field& field : series::fields) {
    if (!field.quantity) has_amount(fields, field.name);
  }
}

Measurements read_measurements(json::Fields& fields) {
  Measurements values;
  for (const QuantityInfo& kind : quantities) {
    if (!kind.is_flag) {
      if (const auto amount = read_amount(fields, kind.name, kind.min, kind.max)) values.set(kind.quantity, *amount);
    } else if (const auto wet = fields.value(kind.name).boolean()) {
      values.set(kind.quantity, *wet ? 1 : 0);
    } else if (const auto level = fields.integer(kind.name, 0, 1)) {
      values.set(kind.quantity, static_cast<double>(*level));
    }
  }
  return values;
}

Result<service::PostedReading> read_reading(json::Value item, std::size_t index, const TimeZone& zone, Time now) {
  json::Fields fields{item, fmt::format("[{}]", index)};
  fields.require("sensor");
  fields.require("time");
  auto sensor_id = fields.parsed("sensor", parse_sensor_id);
  const auto time = fields.time("time", zone);
  if (time && !service::is_believable(*time, now)) {
    fields.refuse("time", "It is before 2000 or more than a day ahead. Check the sender's clock; import older files.");
  }
  const Measurements values = read_measurements(fields);
  pass_over_derived_values(fields);
  if (const auto checked = fields.finish(); !checked) return pass_on(checked);
  if (values.empty()) return invalid("[{}] has no measurement, such as temperature_c or rh_pct.", index);
  return service::PostedReading{std::move(*sensor_id), {*time, values}};
}

Result<std::vector<service::PostedReading>> read_readings(std::string_view body, const TimeZone& zone, Time now) {
  const auto document = json::Document::parse(body);
  if (!document) return pass_on(document);
  if (!document->root().is_array()) return invalid("The body must be a JSON array of readings, even for just one.");
  std::vector<service::PostedReading> readings;
  for (const json::Value item : document->root().items()) {
    auto reading = read_reading(item, readings.size(), zone, now);
    if (!reading) return pass_on(reading);
    readings.push_back(std::move(*reading));
  }
  return readings;
}

Result<> post_readings(Context& context, Request& request, const Reply& reply) {
  return read_readings(request.body, context.settings.time_zone, context.now())
      .map([&](std::vector<service::PostedReading> readings) {
        const auto counts = std::make_shared<service::PostedCounts>();
        context.database.write_later(
            [&context, counts, readings = std::move(readings)](storage::Transaction& tx) {
              return service::post_readings(context, tx, readings).map([&](service::PostedCounts made) {
                *counts = made;
              });
            },
            [reply, counts](const Result<>& stored) {
              const auto write_counts = [&](json::Writer& out) {
                out.field("stored", counts->stored).field("duplicates", counts->duplicates);
              };
              reply(stored ? json_response(write_counts) : problem(stored.error()));
            });
      });
}

}  // namespace

Routes posted_reading_routes() {
  return {{.method = "POST",
           .pattern = "/v1/readings",
           .permission = Access::ingest,
           .handler = post_readings,
           .lane = Lane::ingest,
           .max_body_bytes = 16 * mebibyte}};
}

}  // namespace dewline::api
