// The simulated sensors' uplinks: their vendors' payloads, in The Things Stack's messages.
#pragma once

#include <vector>

#include "core/base/result.hpp"
#include "core/uplink/event.hpp"
#include "service/demo/museum.hpp"

namespace dewline::service::demo {

// Sensors report every 15 minutes, and from an hour before the start every minute. That hour is enough to make the
// shorter interval their usual one, and too short to tip any mean.
struct Transmission {
  Time time;
  std::uint32_t counter;
};
std::vector<Transmission> transmissions_of(const Story& story, const Device& device, TimeRange range);

// What arrives in the range, oldest first, as the real parser reads it.
Result<std::vector<uplink::Event>> uplinks_in(const Story& story, TimeRange range);

}  // namespace dewline::service::demo
