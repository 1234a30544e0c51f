// Measurements, as measured. Callers never see how they are laid out.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/sensor/reading.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::storage::readings {

// Within a source, a second reading for the same second only fills the missing quantities.
// Returns the readings that brought something new, as they now stand.
std::vector<Reading> add(Transaction& tx, SourceKey source, std::span<const Reading> readings);

// What `add` would store that none of the sources has: ascending, one for each second, with only the missing
// quantities.
std::vector<Reading> lacking_in(const Snapshot& snapshot, std::span<const SourceKey> sources,
                                std::span<const Reading> readings);

// The time of the source's reading that is nearest to `time`, and at most `tolerance` from it.
std::optional<Time> nearest(const Snapshot& snapshot, SourceKey source, Time time, Seconds tolerance);

std::optional<Time> newest_time(const Snapshot& snapshot, SourceKey source);

// The first `limit` readings of one source, visible or not. All reading comes through here, and obeys a `StopScope`.
std::vector<Reading> of_source(const Snapshot& snapshot, SourceKey source, TimeRange range, std::size_t limit,
                               Order order = Order::oldest_first);

// The first `limit` readings of a sensor, one for each second. Each quantity comes from the first of its visible
// sources that has it.
std::vector<HeldReading> of_sensor(const Snapshot& snapshot, SensorKey sensor, TimeRange range, std::size_t limit,
                                   Order order = Order::oldest_first);

// In a survey: reads the newest `count` readings of each sensor, so that pages within them need no further statement.
void read_ahead(const Snapshot& snapshot, std::span<const SensorKey> sensors, std::size_t count);

// False only if none of the sensor's readings in the range has any of these. It costs far less than reading them.
bool may_have(const Snapshot& snapshot, SensorKey sensor, TimeRange range, std::span<const Quantity> wanted);

// Packs the rows of the days before `before` into blocks, a little at a time. No reading changes by it.
bool needs_sealing(const Snapshot& snapshot, Time before);
void seal_some(Transaction& tx, Time before);

}  // namespace dewline::storage::readings
