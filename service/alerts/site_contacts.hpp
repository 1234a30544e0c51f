// When each of a site's sensors was last heard, to tell a failed network or gateway from a failed sensor.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "service/site/sensor_state.hpp"
#include "storage/site/spaces.hpp"

namespace dewline::service::alerts {

struct LastContact {
  Time last_seen;
  Seconds interval;
  Time silent_from;
  std::string gateway;  // that heard most of its last frames best; empty if that is not known
};

LastContact last_contact_of(const Contact& contact);

// How many of a site's sensors, this one among them, stopped when it did. It is 0 unless they are at least two, and
// four in five of those that count. One that was silent before does not count, nor does one that is not yet overdue.
std::size_t fell_silent_with(const LastContact& silent, std::span<const LastContact> site, Time now);

// What became of the gateway of a sensor that is silent.
struct GatewaySilence {
  std::string gateway;
  Time last_heard;
  std::size_t stopped = 0;       // the sensors behind it that stopped with this one, which is among them
  std::size_t stopped_here = 0;  // those of them in its site
};

// Reads all sensors at most once a minute.
class SiteContacts {
 public:
  using Site = std::optional<storage::SpaceKey>;  // sensors in no space count as one site

  const std::vector<LastContact>& at(const storage::Snapshot& snapshot, Site site, Time now);

  // Empty if the sensor's gateway is not known, or has passed on a frame from any site since the sensor stopped. A
  // sensor that goes on through another gateway tells nothing of this one.
  std::optional<GatewaySilence> gateway_silence(const storage::Snapshot& snapshot, storage::SensorKey sensor, Site site,
                                                Time now);

 private:
  struct Gateway {
    Time heard_at = earliest_time;
    std::vector<std::pair<Site, LastContact>> sensors;  // whose usual one it is
  };

  void read(const storage::Snapshot& snapshot, Time now);

  std::map<Site, std::vector<LastContact>> contacts_;
  std::map<storage::SensorKey, LastContact> behind_gateways_;
  std::map<std::string, Gateway> gateways_;
  Time read_at_ = earliest_time;
};

}  // namespace dewline::service::alerts
