#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/sensor/health.hpp"
#include "service/site/sensors.hpp"

namespace dewline::service {

// A history record whose own time is not believable.
struct SetAside {
  Time claimed_time;
  Time uplink_time;
};

struct Health {
  TimeRange range;
  SensorState state{};
  std::optional<Contact> contact;
  health::PacketCount packets;
  health::Trend rssi_dbm;
  health::Trend snr_db;
  std::string gateway;  // that heard the last frame best
  health::Trend battery_v;
  health::Trend battery_pct;  // the sensor's own figure, or else the network's
  std::vector<health::StuckValue> stuck;
  std::vector<TimeRange> gaps;
  std::vector<SetAside> set_aside;
};

// An open `to` is now, and an open `from` is 30 days before `to`.
Health health_of(const storage::Snapshot& snapshot, const storage::Sensor& sensor, TimeRange asked, Time now);

}  // namespace dewline::service
