#pragma once

#include <memory>

#include "service/series/history.hpp"
#include "service/series/periods.hpp"
#include "storage/site/annotations.hpp"
#include "storage/site/sensors.hpp"

namespace dewline::service {

// The sensor's readings, corrected as its settings and calibrations stand in this snapshot.
std::shared_ptr<const History> history_of(const storage::Snapshot& snapshot, const storage::Sensor& sensor);

// The same without the excluded periods.
std::shared_ptr<const History> judged_history_of(const storage::Snapshot& snapshot, const storage::Sensor& sensor);

Periods excluded_periods(const storage::Snapshot& snapshot, storage::SubjectKey owner);

}  // namespace dewline::service
