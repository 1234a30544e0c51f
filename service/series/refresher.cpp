#include "service/series/refresher.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <functional>
#include <stop_token>
#include <utility>

#include "core/base/stop.hpp"
#include "service/platform/cores.hpp"
#include "service/platform/disk_room.hpp"
#include "storage/access/audit.hpp"
#include "storage/alerts/alerts.hpp"
#include "storage/db/survey.hpp"

namespace dewline::service {
namespace {

using namespace std::chrono_literals;
using storage::Snapshot;

std::atomic<int> rounds_running = 0;

struct RunningRound {
  RunningRound() { ++rounds_running; }
  RunningRound(const RunningRound&) = delete;
  RunningRound& operator=(const RunningRound&) = delete;
  ~RunningRound() { --rounds_running; }
};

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

// A user's change is news at once. Alerts are news when they have stopped coming, so as not to slow a flood of them.
class News {
 public:
  bool look(const Snapshot& snapshot) {
    const std::int64_t change = last_change(snapshot);
    const std::int64_t event = storage::alerts::last_event(snapshot);
    const bool were_alerts_coming = std::exchange(are_alerts_coming_, event != event_);
    event_ = event;
    return std::exchange(change_, change) != change || (were_alerts_coming && !are_alerts_coming_);
  }

 private:
  std::int64_t change_ = 0;
  std::int64_t event_ = 0;
  bool are_alerts_coming_ = false;
};

// A round's snapshots overlap, so the write-ahead log cannot start again before it ends. On a disk that is nearly full
// the log would take the room that is kept for new readings, so the round is dropped, and a later one does the rest.
class StopBeforeDiskFills {
 public:
  explicit StopBeforeDiskFills(const std::string& location)
      : watch_("Watching the log", 200ms, [this, location](const std::stop_token& /*stop*/) {
          if (log_outgrows_disk(location)) stop_.request_stop();
          return Result<>{};
        }) {}

 private:
  std::stop_source stop_;
  std::stop_callback<std::function<void()>> outer_stop_{StopScope::token(), [this] { stop_.request_stop(); }};
  StopScope scope_{stop_.get_token()};
  TimedJob watch_;
};

}  // namespace

void Refresher::run_round() const {
  const std::vector<Task> due =
      storage::survey(context_.database, [&](const Snapshot& snapshot) { return find_due_(context_, snapshot); });
  if (due.empty()) return;
  const RunningRound running;
  const StopBeforeDiskFills guard{context_.database.location()};
  on_several_cores(due.size(), [&](std::size_t at) {
    context_.database.read([&](const Snapshot& snapshot) {
      if (const auto subject = find_subject(snapshot, due[at].subject.kind, due[at].subject.id))
        due[at].redo(context_, snapshot, *subject);
    });
  });
}

bool Refresher::is_any_at_work() { return rounds_running > 0; }

std::unique_ptr<TimedJob> Refresher::start() {
  using Clock = std::chrono::steady_clock;
  auto run_if_due = [this, news = News{}, due_at = Clock::now()](const std::stop_token& /*stop*/) mutable {
    const bool has_news = context_.database.read([&](const Snapshot& snapshot) { return news.look(snapshot); });
    if (is_wanted_.exchange(false) || has_news || Clock::now() >= due_at) {
      due_at = Clock::now() + 1min;
      lower_priority();
      run_round();
    }
    return Result<>{};
  };
  return std::make_unique<TimedJob>(name_, 500ms, std::move(run_if_due));
}

}  // namespace dewline::service
