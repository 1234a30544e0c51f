// Gives a subject's checks the readings that they have not had yet.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "core/alert/alert_state.hpp"
#include "service/alerts/monitored_subject.hpp"
#include "service/series/history.hpp"
#include "storage/series/sources.hpp"

namespace dewline::service::alerts {

// Until so many have come, taking them again is cheaper than saving how far the checks have read.
inline constexpr std::size_t readings_between_saves = 12;

class ReadingFeed {
 public:
  explicit ReadingFeed(const MonitoredSubject& subject);

  // In a survey: reads what the feeds of these sensors, and of their spaces, usually need, in a few statements for all.
  static void read_ahead(const storage::Snapshot& snapshot, std::span<const storage::SubjectKey> subjects);

  // Changes when the past does: with an import, or a sensor's move.
  const std::string& revision() const { return revision_; }
  Time newest_live() const { return newest_live_; }
  bool has_had_late_readings() const;                               // among those that are not sealed yet
  std::optional<std::set<Time>> live_times(TimeRange range) const;  // empty if all readings are live

  // Up to the newest live reading. Old and imported ones on the way bring the checks up to date, but raise no alert.
  // Returns the most readings that any one series gave.
  std::size_t feed(alert::AlertState& state) const;

  // The same, up to the end of `alerting`. Only the live readings in that range can make a check fire.
  std::size_t feed(alert::AlertState& state, TimeRange alerting) const;

 private:
  void add_sources_of(storage::SensorKey sensor);
  std::size_t feed_series(alert::AlertState& state, alert::Series series, const History& history, TimeRange alerting,
                          const Periods& excluded = {}) const;

  const MonitoredSubject& subject_;
  std::string revision_;
  Time newest_live_ = earliest_time;
  std::vector<storage::SourceKey> live_sources_;
  bool has_imports_ = false;
};

}  // namespace dewline::service::alerts
