#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

#include "service/context.hpp"

namespace dewline::service {

// Takes the id in any of its spellings.
Result<storage::Sensor> find_sensor(const storage::Snapshot& snapshot, std::string_view id);

using SensorChange = std::function<void(storage::Sensor&)>;

Result<> create_sensor(Context& context, std::string_view id, const SensorChange& set_up);

// Decodes the kept uplinks again if the change calls for it, and so may take a while.
Result<> change_sensor(Context& context, std::string_view id, const SensorChange& change);

// With all its readings and uplinks.
Result<> delete_sensor(Context& context, std::string_view id);

// How a sensor keeps in touch. Imported files are not contact.
struct Contact {
  Time last_seen;
  std::optional<Seconds> usual_interval;
  Time silent_from;  // if nothing more comes
};

std::optional<Contact> contact_with(const storage::Snapshot& snapshot, const storage::Sensor& sensor);

enum class SensorState : std::uint8_t { ok, needs_model, silent, retired };

SensorState state_of(const storage::Sensor& sensor, const std::optional<Contact>& contact, Time now);
std::string_view name_of(SensorState state);

}  // namespace dewline::service
