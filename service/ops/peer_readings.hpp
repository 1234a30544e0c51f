// New readings, passed between the servers that share a PostgreSQL database.
#pragma once

#include <span>

#include "core/base/bytes.hpp"
#include "service/context.hpp"

namespace dewline::service {

// The other servers hear of the readings if and when the transaction commits, even if this one dies right then.
void tell_peers(storage::Transaction& tx, storage::SensorKey sensor, std::span<const Reading> readings);

// Raises `context.readings_arrived` for the readings in the other servers' messages.
void announce_peer_readings(Context& context, std::span<const Bytes> messages);

}  // namespace dewline::service
