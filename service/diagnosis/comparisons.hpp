// Holds sensors against those that share their air. It reads daily summaries, which are cached.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/base/fingerprint.hpp"
#include "core/diagnosis/drift.hpp"
#include "service/context.hpp"
#include "storage/site/annotations.hpp"

namespace dewline::service {

struct SensorAgreement : diagnosis::Agreement {
  storage::Sensor sensor;
  TimeRange stint;
  bool was_just_placed = false;            // and has not been calibrated since
  std::vector<storage::Sensor> neighbors;  // at the end of the comparison
};

// For one snapshot.
class Comparisons {
 public:
  Comparisons(Context& context, const storage::Snapshot& snapshot) : context_(context), snapshot_(snapshot) {}

  // From the readings before `time`. Empty if the sensor had no neighbor then.
  std::optional<SensorAgreement> of(storage::SensorKey sensor, Time time);

  // The drift that a subject's findings for the range rest on: a sensor's own, or that of the sensors in a space or
  // around an object. It goes by all that is known now, and leaves out what has been corrected. Each course ends with
  // the range.
  std::vector<SensorAgreement> doubts_on(storage::SubjectKey subject, TimeRange range);
  // Whether there is any. This is cached for a day.
  bool has_doubts_on(storage::SubjectKey subject, TimeRange range);

 private:
  Time first_doubt_on(const storage::Placement& placement, Time from);
  Fingerprint inputs_in(storage::SpaceKey space);
  // One for each of the placement's stints that end after `from`, earliest first.
  std::vector<SensorAgreement> compare_stints(const storage::Placement& placement, Time from, Time until);
  SensorAgreement compare(const storage::Placement& placement, TimeRange stint, diagnosis::Difference unmended);
  diagnosis::Stint stint_of(const storage::Placement& placement, TimeRange period);
  const std::vector<diagnosis::DailyMeans>& days_of(storage::SensorKey sensor, Time from);

  struct Days {
    Time from = latest_time;
    std::vector<diagnosis::DailyMeans> means;
  };

  Context& context_;
  storage::Snapshot snapshot_;
  std::map<storage::SensorKey, Days> days_;
  std::map<storage::SpaceKey, Fingerprint> inputs_;
};

// Changes when the comparisons in the space may have, short of late readings. It is cheap. Empty if there are none.
std::optional<Fingerprint> inputs_of_comparisons(const storage::Snapshot& snapshot, storage::SpaceKey space, Time now);

}  // namespace dewline::service
