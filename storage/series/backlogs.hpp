// A post that is too large for one transaction. It has a part for each sensor: a source of posted readings that is
// filled while hidden, shown together with all the others, and then merged into the sensor's live source.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/sensor/reading.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::storage::backlogs {

// A backlog goes by the key of its first part, so `backlog` is empty for that one. `sensor` is empty for a new sensor.
SourceKey add_part(Transaction& tx, std::optional<SourceKey> backlog, std::string_view sensor_id,
                   std::optional<SensorKey> sensor, Time now);

// Takes readings in ascending time, one for each second. False if the part has been discarded.
bool fill_part(Transaction& tx, SourceKey part, std::span<const Reading> readings);

std::vector<std::string> new_sensor_ids(const Snapshot& snapshot, SourceKey backlog);

// Creates the new sensors too. Returns how many parts it showed, which is too few if a sensor was deleted meanwhile.
std::size_t show(Transaction& tx, SourceKey backlog, Time now);
void discard_if_hidden(Transaction& tx, SourceKey backlog);

struct Part {
  SourceKey source;
  SensorKey sensor;
};

// The oldest that is shown and has yet to be merged.
std::optional<Part> next_to_merge(const Snapshot& snapshot);
bool has_any_to_merge(Transaction& tx);  // needs no query while there is none

// Moves some of its readings to the live source, and removes the part once it is empty. Returns as `readings::add`.
std::vector<Reading> merge_some(Transaction& tx, const Part& part, Time now);

// As `readings::lacking_in`, for the sensor's posted readings, merged or not.
std::vector<Reading> not_yet_posted(const Snapshot& snapshot, SensorKey sensor, std::span<const Reading> readings);

}  // namespace dewline::storage::backlogs
