#include "service/platform/cores.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <vector>

#include "core/base/stop.hpp"

namespace dewline::service {

void on_several_cores(std::size_t count, const std::function<void(std::size_t)>& work) {
  constexpr unsigned most_threads = 4;
  std::atomic<std::size_t> next = 0;
  const auto take_turns = [&, stop = StopScope::token()] {
    const StopScope scope{stop};
    for (std::size_t at = next++; at < count; at = next++) {
      throw_if_stopped();
      work(at);
    }
  };
  std::vector<std::future<void>> workers(
      std::min<std::size_t>(count, std::clamp(std::thread::hardware_concurrency(), 1U, most_threads)));
  for (auto& worker : workers) worker = std::async(std::launch::async, take_turns);
  for (auto& worker : workers) worker.get();
}

}  // namespace dewline::service
