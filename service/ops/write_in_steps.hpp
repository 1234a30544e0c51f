#pragma once

#include <functional>
#include <stop_token>

#include "service/context.hpp"

namespace dewline::service {

// Runs `step` until it returns false, in a transaction each time, so that no other write waits for long.
inline Result<> write_in_steps(Context& context, const std::stop_token& stop,
                               const std::function<bool(storage::Transaction&)>& step) {
  while (!stop.stop_requested()) {
    const auto more = context.database.write_chunk([&](storage::Transaction& tx) -> Result<bool> { return step(tx); });
    if (!more) return pass_on(more);
    if (!*more) break;
  }
  return {};
}

}  // namespace dewline::service
