// When each of a site's sensors was last heard, to tell a failed network from a failed sensor.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "service/site/sensor_state.hpp"
#include "storage/site/spaces.hpp"

namespace dewline::service::alerts {

struct LastContact {
  Time last_seen;
  Seconds interval;
  Time silent_from;
};

LastContact last_contact_of(const Contact& contact);

// How many of a site's sensors, this one among them, stopped when it did. It is 0 unless they are at least two, and
// four in five of those that count. One that was silent before does not count, nor does one that is not yet overdue.
std::size_t fell_silent_with(const LastContact& silent, std::span<const LastContact> site, Time now);

// Reads all sensors at most once a minute.
class SiteContacts {
 public:
  using Site = std::optional<storage::SpaceKey>;  // sensors in no space count as one site

  const std::vector<LastContact>& at(const storage::Snapshot& snapshot, Site site, Time now);

 private:
  std::map<Site, std::vector<LastContact>> contacts_;
  Time read_at_ = earliest_time;
};

}  // namespace dewline::service::alerts
