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

// Repeats `work` for a few milliseconds, so that a step takes about as long whether a round is one reading or
// thousands, on either engine. False once `work` has returned false.
inline bool repeat_for_one_step(const std::function<bool()>& work) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds{10};
  while (work()) {
    if (std::chrono::steady_clock::now() >= deadline) return true;
  }
  return false;
}

}  // namespace dewline::service
