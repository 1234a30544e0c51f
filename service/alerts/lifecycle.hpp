// What happens to an alert from opening to resolving, and who is told. Messages are queued in the same transaction,
// unless too many alerts open at once.
#pragma once

#include <chrono>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/alert/alert_state.hpp"
#include "service/context.hpp"
#include "storage/alerts/alerts.hpp"

namespace dewline::service::alerts {

// What an alert is about, if a change opens one.
struct AlertLocation {
  storage::SubjectKey about;
  std::string place;
};

// Trouble that was found in late readings.
struct Episode {
  alert::Change start;
  std::optional<alert::Change> stop;
  AlertLocation location;
  bool is_shared = false;  // the sensors of its space have one alert for it

  TimeRange period() const {
    return {start.finding.value().since, stop ? stop->ended_at.value_or(stop->time) : latest_time};
  }
};

struct CheckChange {
  std::int64_t state_key;
  const alert::Change* change;
  const AlertLocation* location;
};

// Opens an alert unless the cause has one, moves one with its sensor, and resolves one when its last check has stopped
// firing. Returns whether `time_to_tell` ran out before all new alerts had their messages, which are then `FollowUp`'s.
bool record(const Context& context, storage::Transaction& tx, std::span<const CheckChange> changes,
            std::chrono::milliseconds time_to_tell);

// Corrects the times of the episode's alert, or enters it as a missed one if it has none. The episode must have a
// `stop`, and `late` is the range of the readings that were reviewed.
void record(storage::Transaction& tx, const Episode& episode, TimeRange late, Time now);

// A message that has been found to be due.
struct DueMessage {
  std::int64_t alert;
  alert::Severity severity;
  std::int64_t destination;
  std::optional<Time> told_at;  // last, of this alert
  bool follows_others;          // of its incident
};

// Does what the clock has made due: ends snoozes, escalates, reminds, sums up missed alerts, and queues heartbeats. It
// also tells of the open alerts that a destination has not heard of. Several may work on one database.
class FollowUp {
 public:
  explicit FollowUp(Context& context) : context_(context) {}

  void look_soon() { must_look_ = true; }
  void look_if_due(Time now);  // less often, the more alerts are open

  // A fraction of a second's work. Returns whether more is waiting.
  Result<bool> work();

 private:
  Result<> look();
  Result<> queue_some();

  Context& context_;
  std::deque<DueMessage> due_;
  bool must_look_ = false;
  Time looked_at_ = earliest_time;
  std::size_t open_count_ = 0;
};

// The weekly ones that are due.
Result<> queue_digests(Context& context);

// The space's id, and those of the spaces around it.
std::vector<std::string> space_and_ancestors(const storage::Snapshot& snapshot,
                                             const std::optional<std::string>& space);

}  // namespace dewline::service::alerts
