// Home Assistant's MQTT discovery: a retained message that describes each value of a sensor.
#pragma once

#include <string>
#include <vector>

#include "core/series/observation.hpp"
#include "storage/site/sensors.hpp"

namespace dewline::service::mqtt {

// Ids hold nothing that has a meaning in a topic, and names never go in one.
struct Topics {
  std::string prefix;

  std::string status() const { return prefix + "/status"; }
  std::string of(const storage::Sensor& sensor, const char* what) const {
    return prefix + "/sensors/" + sensor.id + '/' + what;
  }
};

struct Announcement {
  std::string topic;
  std::string payload;
};

// One for each value in `latest`, and one for each level of risk.
std::vector<Announcement> announce_to_home_assistant(const Topics& topics, const storage::Sensor& sensor,
                                                     const series::Observation& latest);

}  // namespace dewline::service::mqtt
