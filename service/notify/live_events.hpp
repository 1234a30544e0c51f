// New readings and changes to alerts, as server-sent events.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "core/psychro/unit_system.hpp"
#include "service/context.hpp"
#include "service/platform/timed_job.hpp"

namespace dewline::service {

// What an event is about.
struct Topic {
  enum class Type : std::uint8_t { reading, alert };

  Type type;
  std::optional<std::string> sensor;
  std::vector<std::string> spaces;  // its own first, and then those around it
};

// Both functions are called on the thread of LiveEvents.
struct StreamOptions {
  psychro::UnitSystem units = psychro::UnitSystem::metric;
  bool takes_readings = true;
  std::function<bool(const Topic&)> wants;
  std::function<bool()> is_still_allowed;  // asked every second
  bool hides_surroundings = false;
};

// One client's events. It ends when the last pointer to it goes.
class EventStream {
 public:
  using Deliver = std::function<void(Result<std::string>)>;

  explicit EventStream(StreamOptions given) : options(std::move(given)) {}

  // Hands over all that is waiting, as soon as there is any. An empty text is the end.
  void await(Deliver deliver);

  // A client that is too far behind gets a `reset` in place of what it has missed.
  void add(std::string_view events);
  void end();

  const StreamOptions options;

 private:
  void deliver_if_possible();

  std::mutex mutex_;
  std::string backlog_;
  Deliver waiting_;
  bool ended_ = false;
};

class LiveEvents {
 public:
  // Until the result is destroyed, `context.live_events` leads to it.
  static std::shared_ptr<LiveEvents> start(Context& context);
  explicit LiveEvents(Context& context);

  // Fails when too many are open.
  Result<std::shared_ptr<EventStream>> open(StreamOptions options);

  // The streams that take readings get a `reset`.
  void note_missed_readings();

 private:
  struct Arrival {
    storage::Sensor sensor;
    std::vector<Time> times;
  };
  using Streams = std::vector<std::shared_ptr<EventStream>>;

  void note_arrival(const storage::Sensor& sensor, std::span<const Reading> readings);
  void publish();
  static void publish_readings(const storage::Snapshot& snapshot, const Arrival& arrival, const Streams& streams);
  void publish_alerts(const storage::Snapshot& snapshot, const Streams& streams);

  Context& context_;
  std::mutex mutex_;
  std::vector<std::weak_ptr<EventStream>> streams_;
  std::vector<Arrival> arrivals_;
  std::size_t arrived_readings_ = 0;
  bool overflowed_ = false;
  std::atomic<std::int64_t> last_alert_event_ = 0;
  Time access_checked_at_;
  Subscription subscription_;
  TimedJob job_;
};

}  // namespace dewline::service
