// The servers that share a PostgreSQL database choose a leader, share out the rounds, and hear of each other's
// readings.
#pragma once

#include <functional>
#include <memory>

#include "service/context.hpp"
#include "service/ops/share.hpp"
#include "service/platform/jobs.hpp"

namespace dewline::service {

struct ClusterCallbacks {
  // Called whenever this server becomes the leader. A leader that is cut off may take some seconds to notice, so these
  // jobs must stay correct, if not efficient, when they run on two servers.
  std::function<void(Jobs&)> start_leader_jobs;
  // Called whenever a server comes or goes, once the jobs of the last share have stopped. The servers notice at
  // slightly different times, so these too must stay correct on two of them, and must begin by catching up with their
  // share.
  std::function<void(Jobs&, Share)> start_shared_jobs;
  // Called when a lost connection is back. The readings that other servers took meanwhile were not announced.
  std::function<void()> on_missed_readings;
};

// Until the result is destroyed, `context.readings_arrived` is raised for the other servers' readings too.
std::shared_ptr<void> join_cluster(Context& context, ClusterCallbacks callbacks);

}  // namespace dewline::service
