#include "service/site/sensors.hpp"

#include "core/base/name.hpp"
#include "core/base/text.hpp"
#include "core/json/json.hpp"
#include "core/psychro/formula.hpp"
#include "core/sensor/sensor_id.hpp"
#include "service/accounts/audit.hpp"
#include "service/ingest/decoding.hpp"
#include "service/ingest/redecode.hpp"
#include "service/series/sensor_history.hpp"
#include "service/site/records.hpp"
#include "storage/db/survey.hpp"
#include "storage/site/sensor_limit.hpp"

namespace dewline::service {
namespace {

using storage::Sensor;
using storage::Snapshot;
using storage::Transaction;

constexpr double max_temperature_accuracy_k = 10;
constexpr double max_rh_accuracy_pct = 20;
constexpr Seconds max_sample_interval = std::chrono::days{7};

// The change in metric units, with its names in their usual spelling.
SensorChange normalized(SensorChange change, Validator& validator) {
  const auto model_name = [](std::string_view name) {
    return parse_model(name).map([](const codec::Model* model) { return std::string{model->name}; });
  };
  change.name = validated(change.name, "name", parse_name, validator);
  change.model = validated(change.model, "model", model_name, validator);
  change.field_map = validated(change.field_map, "field_map", codec::validated, validator);
  if (change.model.value && change.field_map.value)
    validator.refuse("field_map", "Give either a model or a field map.");
  if (const auto& interval = change.sample_interval.value) {
    validator.check_range("sample_interval_s", static_cast<double>(interval->count()), 1, max_sample_interval.count());
  }
  if (auto& accuracy = change.temperature_accuracy.value) {
    const psychro::Conversion unit = psychro::conversion_for("temperature_accuracy_c", change.units);
    validator.check_range(unit.key, accuracy, 0, unit.from_metric(max_temperature_accuracy_k));
    accuracy = unit.to_metric(*accuracy);
  }
  change.units = psychro::UnitSystem::metric;
  validator.check_range("rh_accuracy_pct", change.rh_accuracy_pct.value, 0, max_rh_accuracy_pct);
  return change;
}

// The change must be normalized.
void apply_change(const SensorChange& change, Sensor& sensor) {
  storage::Decoding& decoding = sensor.decoding;
  if (change.model.is_given || change.field_map.value) decoding.model = change.model.value;
  if (change.field_map.is_given || change.model.value) decoding.field_map.reset();
  if (change.field_map.value) decoding.field_map = json::dump(codec::json_of(*change.field_map.value));
  change.sample_interval.apply_to(decoding.sample_interval);
  change.name.apply_to(sensor.name);
  change.probe_on_cold_spot.apply_to(sensor.probe_on_cold_spot, true);
  change.temperature_accuracy.apply_to(sensor.temperature_accuracy_k);
  change.rh_accuracy_pct.apply_to(sensor.rh_accuracy_pct);
  change.retired.apply_to(sensor.retired, false);
}

std::optional<double> uncertainty_k_of(const series::Observation& observation, const Sensor& sensor) {
  if (!observation.derived.dew_point_c || (!sensor.temperature_accuracy_k && !sensor.rh_accuracy_pct)) return {};
  return psychro::dew_point_uncertainty_k(
      Celsius{*observation.measured.get(Quantity::temperature)}, PercentRh{*observation.measured.get(Quantity::rh)},
      {sensor.temperature_accuracy_k.value_or(0), sensor.rh_accuracy_pct.value_or(0)});
}

SensorDetails details_of(const Snapshot& snapshot, const Sensor& sensor, Time now) {
  const auto contact = contact_with(snapshot, sensor, now);
  SensorDetails details{.sensor = sensor,
                        .field_map = field_map_of(sensor),
                        .state = state_of(snapshot, sensor, contact, now),
                        .is_battery_only = contact && contact->is_battery_only,
                        .doubt = doubt_about(snapshot, sensor),
                        .latest = latest_of(snapshot, *history_of(snapshot, sensor), now)};
  if (const codec::Model* model = model_of(sensor)) details.model = model->name;
  if (contact) details.last_seen = contact->last_seen;
  if (details.latest) details.dew_point_uncertainty_k = uncertainty_k_of(*details.latest, sensor);
  return details;
}

}  // namespace

Result<Sensor> find_sensor(const Snapshot& snapshot, std::string_view id) {
  if (auto sensor = storage::sensors::find(snapshot, parse_sensor_id(id).value_or(""))) return std::move(*sensor);
  return no_such_sensor(id);
}

Failure no_such_sensor(std::string_view id) {
  return not_found("There is no sensor {}. A sensor appears with its first uplink or reading.", quote(id));
}

std::vector<SensorDetails> Sensors::list(const Caller& caller) const {
  const Time now = context_.now();
  return storage::survey(context_.database, [&](const Snapshot& snapshot) {
    auto seen = storage::sensors::all(snapshot);
    std::erase_if(seen, [&](const Sensor& sensor) { return !caller.sees_sensor(sensor.id); });
    return storage::in_batches(snapshot, seen, [&](const Sensor& sensor) { return details_of(snapshot, sensor, now); });
  });
}

Result<SensorDetails> Sensors::get(std::string_view id) const {
  return context_.database.read([&](const Snapshot& snapshot) {
    return find_sensor(snapshot, id).map([&](const Sensor& sensor) {
      return details_of(snapshot, sensor, context_.now());
    });
  });
}

Result<SensorDetails> Sensors::add(const Caller& caller, const NewSensor& asked) {
  Validator validator;
  const std::string id = validator.checked("id", parse_sensor_id(asked.id)).value_or("");
  const SensorChange settings = normalized(asked.settings, validator);
  if (!validator.verdict()) return pass_on(validator.verdict());

  const auto added = write_audited(context_, caller, [&](Transaction& tx) -> Result<> {
    if (storage::sensors::find(tx, id))
      return fail(ErrorKind::conflict, "id: The sensor {} exists already.", quote(id));
    return storage::sensors::check_room_for(tx, id, context_.settings.max_sensors).map([&] {
      Sensor sensor = storage::sensors::find_or_create(tx, id, context_.now());
      apply_change(settings, sensor);
      storage::sensors::update(tx, sensor);
    });
  });
  return added.and_then([&] { return get(id); });
}

Result<SensorDetails> Sensors::update(const Caller& caller, std::string_view id, const SensorChange& change) {
  Validator validator;
  const SensorChange settings = normalized(change, validator);
  if (!validator.verdict()) return pass_on(validator.verdict());

  const auto apply = [&](Sensor& sensor) { apply_change(settings, sensor); };
  std::optional<storage::SensorKey> to_decode_again;
  auto updated = context_.database.write([&](Transaction& tx) {
    return find_sensor(tx, id).map([&](Sensor sensor) {
      const storage::Decoding before = sensor.decoding;
      apply(sensor);
      if (sensor.decoding == before) {
        storage::sensors::update(tx, sensor);
        audit(tx, context_.now(), caller);
      } else {
        to_decode_again = sensor.key;
      }
    });
  });
  if (updated && to_decode_again) updated = redecode(context_, *to_decode_again, apply, caller);
  return updated.and_then([&] { return get(id); });
}

Result<SensorDetails> Sensors::decode_again(const Caller& caller, std::string_view id) {
  return context_.database.read([&](const Snapshot& snapshot) { return find_sensor(snapshot, id); })
      .and_then([&](const Sensor& sensor) {
        return redecode(
            context_, sensor.key, [](Sensor& /*as_it_is*/) {}, caller);
      })
      .and_then([&] { return get(id); });
}

Result<DecodedValues> Sensors::decoded_values(std::string_view id) const {
  return context_.database.read([&](const Snapshot& snapshot) {
    return find_sensor(snapshot, id).map([&](const Sensor& sensor) { return decoded_values_of(snapshot, sensor); });
  });
}

Result<> Sensors::remove(const Caller& caller, std::string_view id) {
  return write_audited(context_, caller, [&](Transaction& tx) {
    return find_sensor(tx, id).map([&](const Sensor& sensor) { storage::sensors::remove(tx, sensor.key); });
  });
}

}  // namespace dewline::service
