// Many sensors for the price of one statement. What is done `later` is done by the next `flush`.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "storage/site/sensors.hpp"

namespace dewline::storage::sensors {

// Those that exist.
std::vector<Sensor> find_each(const Snapshot& snapshot, std::span<const SensorKey> keys);

// So that `find_or_create` needs no query.
void remember_later(Transaction& tx, std::string_view id);

// Null if there is none, and valid until a sensor changes. Only the second asks the database.
const Sensor* remembered(Transaction& tx, std::string_view id);
const Sensor* recall(Transaction& tx, std::string_view id);

void create_later(Transaction& tx, std::string_view id, Time now);

}  // namespace dewline::storage::sensors
