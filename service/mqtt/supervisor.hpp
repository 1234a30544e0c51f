#pragma once

#include <memory>

#include "service/context.hpp"
#include "service/platform/timed_job.hpp"

namespace dewline::service::mqtt {

// Runs the connections that are in the database, and follows every change to them.
std::unique_ptr<TimedJob> start_connections(Context& context);

}  // namespace dewline::service::mqtt
