// Keeps the database small, and quick to read.
#pragma once

#include <memory>
#include <stop_token>

#include "service/context.hpp"
#include "service/platform/timed_job.hpp"

namespace dewline::service {

// Seals all but the last few days, prunes old uplinks, gives the freed room back, and makes summaries.
Result<> compact(Context& context, const std::stop_token& stop = {});

std::unique_ptr<TimedJob> start_compacting(Context& context);

}  // namespace dewline::service
