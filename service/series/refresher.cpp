#include "service/series/refresher.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <future>
#include <thread>

#include "core/base/stop.hpp"
#include "storage/access/audit.hpp"
#include "storage/db/survey.hpp"

namespace dewline::service {
namespace {

using namespace std::chrono_literals;
using storage::Snapshot;

// Of this thread, and of those that it starts. Not the very lowest, since others may wait for a mutex that it holds.
void lower_priority() {
  constexpr int steps = 10;
  ::setpriority(PRIO_PROCESS, static_cast<id_t>(::gettid()),
                ::getpriority(PRIO_PROCESS, static_cast<id_t>(::getpid())) + steps);
}

std::int64_t last_change(const Snapshot& snapshot) {
  const auto newest = storage::audit::newest_first(snapshot, {}, 1);
  return newest.empty() ? 0 : newest.front().id;
}

}  // namespace

void Refresher::run_round(const std::stop_token& stop) const {
  constexpr unsigned most_threads = 4;
  const std::vector<Task> due =
      storage::survey(context_.database, [&](const Snapshot& snapshot) { return find_due_(context_, snapshot); });
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    const StopScope scope{stop};
    for (std::size_t at = next++; at < due.size() && !stop.stop_requested(); at = next++) {
      context_.database.read([&](const Snapshot& snapshot) {
        if (const auto subject = find_subject(snapshot, due[at].subject.kind, due[at].subject.id))
          due[at].redo(context_, snapshot, *subject);
      });
    }
  };
  std::vector<std::future<void>> workers(
      std::min<std::size_t>(due.size(), std::clamp(std::thread::hardware_concurrency(), 1U, most_threads)));
  for (auto& worker : workers) worker = std::async(std::launch::async, work);
  for (auto& worker : workers) worker.get();
}

std::unique_ptr<TimedJob> Refresher::start() {
  using Clock = std::chrono::steady_clock;
  auto run_if_due = [this, seen_change = std::int64_t{}, due_at = Clock::now()](const std::stop_token& stop) mutable {
    const std::int64_t change = context_.database.read(last_change);
    if (is_wanted_.exchange(false) || change != seen_change || Clock::now() >= due_at) {
      seen_change = change;
      due_at = Clock::now() + 1min;
      lower_priority();
      run_round(stop);
    }
    return Result<>{};
  };
  return std::make_unique<TimedJob>(name_, 500ms, std::move(run_if_due));
}

}  // namespace dewline::service
