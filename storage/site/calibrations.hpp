#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/sensor/reading.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::storage {

struct Calibration {
  struct Point {
    double measured = 0;
    double reference = 0;
  };

  std::int64_t id = 0;
  SensorKey sensor{};
  Quantity quantity{};
  TimeRange period;
  Point first;
  std::optional<Point> second;  // with none, the correction is an offset
  std::optional<Time> due_at;
  std::optional<std::string> note;
  Time created_at;

  double gain() const {
    return second ? (second->reference - first.reference) / (second->measured - first.measured) : 1;
  }
  double corrected(double measured) const { return first.reference + gain() * (measured - first.measured); }
};

namespace calibrations {

std::vector<Calibration> of_sensor(const Snapshot& snapshot, SensorKey sensor);  // earliest first

// The newest of each sensor and quantity, if it is due by then and the sensor is not retired. Soonest first.
std::vector<Calibration> due_by(const Snapshot& snapshot, Time time);

std::int64_t add(Transaction& tx, const Calibration& calibration);
void update(Transaction& tx, const Calibration& calibration);  // its period, due date and note
void remove(Transaction& tx, std::int64_t id);

}  // namespace calibrations
}  // namespace dewline::storage
