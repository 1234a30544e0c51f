// Finds the readings of a file that will be stored, and yet not be where the user will look for them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/sensor/reading.hpp"
#include "service/context.hpp"
#include "storage/site/sensors.hpp"

namespace dewline::service {

struct UnseenReadings {
  enum class Reason : std::uint8_t {
    overlap,   // the sensor has another value for the same second, which is shown instead
    unplaced,  // the sensor has placements, but none at the time
  };

  struct Neighbour {
    std::int64_t placement = 0;
    std::string space_id;
    std::string space_name;
  };

  Reason reason{};
  std::string sensor_id;
  std::uint64_t count = 0;
  TimeRange period{latest_time, earliest_time};  // from the first to just after the last
  // If unplaced, the placements on either side. Lengthening one of them shows the readings.
  std::optional<Neighbour> earlier;
  std::optional<Neighbour> later;
  std::string note;  // says so, and what to do
};

// Compares a file's readings with what is stored. It reads the database in snapshots of its own.
class UnseenFinder {
 public:
  explicit UnseenFinder(Context& context) : context_(context) {}

  // Takes one sensor after another, counted by `index`, and the readings of each in ascending time.
  void add(std::size_t index, const std::string& sensor_id, const Reading& reading);
  std::vector<UnseenReadings> finish();

 private:
  // A time before, between or after a sensor's placements.
  struct Gap {
    TimeRange period;
    UnseenReadings unseen;
  };

  struct Part {
    std::optional<storage::Sensor> sensor;  // none if the import will create it
    std::vector<Gap> gaps;                  // none if it has never been placed
    UnseenReadings overlap;
    std::vector<Reading> waiting;
  };

  static Part part_for(const storage::Snapshot& snapshot, const std::string& sensor_id);
  void compare_waiting();

  Context& context_;
  std::vector<Part> parts_;
  std::size_t waiting_ = 0;
};

}  // namespace dewline::service
