#pragma once

#include <functional>

#include "service/accounts/caller.hpp"
#include "service/context.hpp"

namespace dewline::service {

// Decodes the sensor's kept uplinks as it would be after `change`. Then, in one step, it makes the change, audits it
// and replaces the readings that the uplinks gave before. Live uplinks go on meanwhile, and are included.
Result<> redecode(Context& context, storage::SensorKey key, const std::function<void(storage::Sensor&)>& change,
                  const Caller& caller = {});

}  // namespace dewline::service
