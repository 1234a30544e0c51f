// Every space and sensor at a glance, worst first.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/series/observation.hpp"
#include "service/accounts/caller.hpp"
#include "service/context.hpp"
#include "service/risk/level_finder.hpp"
#include "service/site/placements.hpp"
#include "service/site/sensor_state.hpp"

namespace dewline::service {

class Overview {
 public:
  // Its state, its levels and its leak are the worst in it and in the spaces within it.
  struct SpaceRow {
    std::string id;
    std::string name;
    std::string kind;
    std::optional<std::string> parent_id;
    std::optional<SensorState> state;  // empty if it has no sensor in use
    bool has_leak = false;
    bool has_drift = false;  // an unresolved alert of it
    Levels levels;
    risk::Level level{};  // the worst of `levels`, or risk for a leak
    std::optional<series::Observation> latest;
  };

  struct SensorRow {
    std::string id;
    std::string name;
    std::optional<std::string> space_id;
    std::optional<PlacementRole> role;
    SensorState state{};
    std::optional<Time> last_seen;
    bool has_leak = false;
    bool has_drift = false;
    Levels levels;
    risk::Level level{};
    std::optional<series::Observation> latest;
  };

  struct Listing {
    Time time;
    std::vector<SpaceRow> spaces;    // those that the caller sees
    std::vector<SensorRow> sensors;  // those that the caller sees
  };

  explicit Overview(Context& context) : context_(context) {}

  // The range is that of the levels. If it is open, they are of each subject's last year, and a leak counts too.
  Listing list(const Caller& caller, TimeRange range = {}) const;

  Refresher& refresher() { return refresher_; }

 private:
  Context& context_;
  mutable Refresher refresher_{context_, "Refreshing levels", due_for_levels};
};

}  // namespace dewline::service
