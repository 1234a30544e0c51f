// How the dates on each sensor's messages compare with our clock. Only the order of arrival tells a stray date from a
// clock that is always ahead, and readings do not keep that order.
#pragma once

#include <optional>
#include <vector>

#include "core/base/time.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::storage::sensor_clocks {

// So that `note` and `is_in_doubt` need no query after the next flush.
void remember_later(Transaction& tx, SensorKey sensor);

// For each new message. A sensor runs ahead from the second in a row that is ahead, until one is not.
void note(Transaction& tx, SensorKey sensor, Time dated, Time now);

// The times among which the sensor's latest reading is: those that have come, or all if it runs ahead.
TimeRange horizon(const Snapshot& snapshot, SensorKey sensor, Time now);

struct LastDate {
  SensorKey sensor{};
  Time time;
};

// Of the sensors in use that run ahead, and whose last date has not come yet.
std::vector<LastDate> running_ahead(const Snapshot& snapshot, Time now);

// The last `Uplink::doubted_time` of each sensor that has one.
std::vector<LastDate> in_doubt(const Snapshot& snapshot);
bool is_in_doubt(Transaction& tx, SensorKey sensor);
void set_doubted_time(Transaction& tx, SensorKey sensor, std::optional<Time> time);

}  // namespace dewline::storage::sensor_clocks
