// Steps and looks that the tests of alerts and of messages share.
#pragma once

#include <string>
#include <vector>

#include "service/alerts/kind.hpp"
#include "service/notify/destination_kind.hpp"
#include "tests/service/rig.hpp"

namespace dewline::test {

using namespace std::chrono_literals;
using alert::State;
using Titles = std::vector<std::string>;

inline const Values dry = air(20, 50);
inline Values wall_at(double surface_c) {  // the dew point is 12.0 °C
  return {{Quantity::temperature, 20}, {Quantity::rh, 60}, {Quantity::surface_temperature, surface_c}};
}

// Lets time pass, with a reading from each of the sensors at every step.
inline void run(Rig& rig, const std::vector<std::string>& sensors, Seconds length, const Values& values,
                Seconds step = 10min) {
  for (const Time end = rig.now + length; rig.now < end;) {
    rig.now += step;
    std::vector<service::PostedReading> readings;
    readings.reserve(sensors.size());
    for (const std::string& sensor : sensors) readings.push_back(posted(sensor, rig.now, values));
    rig.post(readings);
    rig.evaluate();
  }
}

inline void add_rule(Rig& rig, const alert::Rule& rule) {
  rig.write([&](storage::Transaction& tx) { storage::alert_rules::save(tx, {.rule = rule}); });
}

inline void add_destination(Rig& rig, storage::Destination to) {
  to.routine_at = rig.now;
  rig.write([&](storage::Transaction& tx) { storage::destinations::save(tx, to); });
}

inline std::vector<storage::Delivery> outbox(Rig& rig, std::optional<std::int64_t> destination = {}) {
  auto all = rig.database->read([&](const storage::Snapshot& snapshot) {
    return storage::outbox::newest_first(snapshot, {.destination = destination}, 1000);
  });
  std::ranges::reverse(all);
  return all;
}

inline Titles titles(Rig& rig, std::int64_t destination) {
  Titles all;
  for (const auto& delivery : outbox(rig, destination)) all.push_back(delivery.message.title);
  return all;
}

inline alert::KindId kind(std::string_view name) { return service::alerts::parse_kind(name).value(); }

inline storage::Destination::KindId destination_kind(std::string_view name) {
  return service::alerts::parse_destination_kind(name).value()->id;
}

}  // namespace dewline::test
