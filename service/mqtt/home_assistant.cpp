#include "service/mqtt/home_assistant.hpp"

#include <algorithm>

#include "core/risk/wording.hpp"
#include "service/context.hpp"

namespace dewline::service::mqtt {
namespace {

struct Entity {
  std::string_view key;
  std::string_view name;
  std::string_view unit;
  std::string_view device_class;
};

Entity entity_for(const series::Field& field) {
  Entity entity{field.name, field.title, psychro::conversion_for(field.name, psychro::UnitSystem::metric).symbol,
                field.device_class};
  // Home Assistant makes an entity's id from its name, and users' automations refer to these.
  if (field.quantity == Quantity::rh) entity.name = "Relative humidity";
  if (field.quantity == Quantity::leak) entity.name = "Leak";
  if (field.quantity == Quantity::battery_level) entity.name = "Battery";
  if (field.derived == &psychro::Derived::dew_point_margin_c) entity.unit = "K";
  return entity;
}

// Discovery topics allow only letters, digits, `-` and `_`. An id with a dot is in lower case, so none can clash.
std::string device_id(const Topics& topics, const storage::Sensor& sensor) {
  std::string id;
  for (const char c : topics.prefix + '/' + sensor.id) id += c == '.' ? "DOT" : std::string{c};
  std::ranges::replace(id, '/', '_');
  return id;
}

void write_availability(json::Writer& out, const Topics& topics, const storage::Sensor& sensor) {
  out.field("availability_mode", "all").key("availability").array([&] {
    out.object([&] { out.field("topic", topics.status()); });
    out.object([&] {
      out.field("topic", topics.of(sensor, "state"));
      out.field("value_template", "{{ 'online' if value == 'ok' else 'offline' }}");
    });
  });
}

// The sensor's name goes only where Home Assistant takes plain text, never in a template.
template <class WriteState>
Announcement announce(const Topics& topics, const storage::Sensor& sensor, std::string_view component,
                      const Entity& entity, WriteState write_state) {
  const std::string device = device_id(topics, sensor);
  const auto write = [&](json::Writer& out) {
    out.field("name", entity.name).field("unique_id", fmt::format("{}_{}", device, entity.key));
    write_state(out);
    if (!entity.device_class.empty()) out.field("device_class", entity.device_class);
    write_availability(out, topics, sensor);
    out.key("device").object(
        [&] { out.field("name", sensor.display_name()).key("identifiers").values(std::array{device}); });
    out.key("origin").object([&] { out.field("name", "Dewline").field("sw_version", version()); });
  };
  return {fmt::format("homeassistant/{}/{}/{}/config", component, device, entity.key), json::object_text(write)};
}

// A value that a later reading lacks gives None, which Home Assistant shows as unknown.
Announcement announce_value(const Topics& topics, const storage::Sensor& sensor, const Entity& entity) {
  const bool is_binary = entity.unit.empty();
  return announce(topics, sensor, is_binary ? "binary_sensor" : "sensor", entity, [&](json::Writer& out) {
    out.field("state_topic", topics.of(sensor, "reading"));
    out.field("value_template", fmt::format("{{{{ value_json.get('{}') }}}}", entity.key));
    if (is_binary) {
      out.field("payload_on", "1").field("payload_off", "0");
    } else {
      out.field("unit_of_measurement", entity.unit).field("state_class", "measurement");
    }
  });
}

Announcement announce_risk(const Topics& topics, const storage::Sensor& sensor, const Entity& entity) {
  return announce(topics, sensor, "sensor", entity, [&](json::Writer& out) {
    out.field("state_topic", topics.of(sensor, "risk"));
    out.field("value_template", fmt::format("{{{{ value_json.{}.level }}}}", entity.key));
  });
}

}  // namespace

std::vector<Announcement> announce_to_home_assistant(const Topics& topics, const storage::Sensor& sensor,
                                                     const series::Observation& latest) {
  std::vector<Announcement> all;
  for (const series::Field& field : series::fields) {
    const bool is_announced = field.of(latest) && field.derived != &psychro::Derived::frost_point_c;
    if (is_announced) all.push_back(announce_value(topics, sensor, entity_for(field)));
  }
  for (const risk::HazardText& text : risk::describe_hazards({}))
    all.push_back(announce_risk(topics, sensor, {text.hazard.name, fmt::format("{} risk", text.title)}));
  return all;
}

}  // namespace dewline::service::mqtt
