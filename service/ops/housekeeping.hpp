// Upkeep of the database, in steps so short that no other write waits for long.
#pragma once

#include <memory>
#include <stop_token>

#include "service/context.hpp"
#include "service/platform/timed_job.hpp"

namespace dewline::service {

// Those that this process has met while reading.
Result<> set_damaged_blocks_aside(Context& context);

// Decodes the uplinks that waited for the network to name their model, and sweeps away what was deleted.
Result<> tidy_up(Context& context, const std::stop_token& stop = {});

// Seals all but the last few days, prunes old uplinks, gives the freed room back, and makes summaries.
Result<> compact(Context& context, const std::stop_token& stop = {});

std::unique_ptr<TimedJob> start_tidying(Context& context);
std::unique_ptr<TimedJob> start_compacting(Context& context);

}  // namespace dewline::service
