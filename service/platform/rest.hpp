#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <stop_token>

namespace dewline::service {

// Sleeps, but no longer than until it is asked to stop.
inline void rest_for(std::chrono::steady_clock::duration length, const std::stop_token& stop) {
  std::mutex mutex;
  std::unique_lock lock{mutex};
  std::condition_variable_any{}.wait_for(lock, stop, length, [] { return false; });
}

}  // namespace dewline::service
