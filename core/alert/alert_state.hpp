// The checks of one sensor or space, as state machines that can be put away as text and taken up again.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/alert/alert.hpp"
#include "core/alert/figure.hpp"
#include "core/alert/presence.hpp"
#include "core/risk/pairing.hpp"

namespace dewline::alert {

// A check has begun to fire, or has ceased to.
struct Change {
  std::string check;
  Time time;
  std::optional<Finding> finding;  // if it has begun
  std::string cause;               // all checks that fire with the same cause share one alert
  Resolution resolution = Resolution::cleared;
  Series series = judged_series;
};

struct CheckState {
  std::string settings;  // the limits and hold time that it was judged by
  std::string place;
  std::string layout;
  Time read_to = earliest_time;                    // the last reading that it has taken
  Time alerts_from = earliest_time;                // earlier readings cannot make it fire
  Time changed_at = earliest_time;                 // it last began or ceased to fire
  TimeRange sample{earliest_time, earliest_time};  // the last figure's time, and until when it holds
  double value = 0;
  int side = 0;  // of the last figure: 1 above the limits, -1 below
  int firing_side = 0;
  Seconds beyond{};                 // counts up to the hold time
  std::optional<Time> since;        // beyond the limits, or if it is firing, clear
  bool on_surface = false;          // it is firing, and a cold surface has had a say
  Time surface_at = earliest_time;  // that surface's last value, unless the layout has changed since
  Memory memory;
  Presence presence;
};

// What a reading may do.
struct ReadingStatus {
  bool is_live = false;  // and not from a file
  bool may_alert = false;
};

class AlertState {
 public:
  // `saved` is what `save` gave, or empty. A check that is new or changed is warmed up on earlier readings, but only
  // those from `alerts_from` on can make it fire.
  AlertState(std::string_view saved, std::vector<Check> checks, Time now, Time alerts_from);
  std::string save() const;

  // Has the readings from `time` on taken again, because one came late. No alert is raised twice by this.
  void go_back_to(Time time);
  // Has the figures that sum up the past worked out anew if its `revision` is another, as after an import.
  void notice_revision(std::string revision);
  void restart_sums();

  // The last reading that all checks have taken, and the last that any has.
  TimeRange progress(std::optional<Series> series = {}) const;

  // Takes one series after another, each in ascending time. Readings that a check has had already only supply values
  // that still hold.
  void observe(Series series, const HeldReading& reading, ReadingStatus status);

  // A leak sensor may say "dry" once and then nothing for hours.
  void clear_overdue();

  // For the checks that go by the clock, and whose finding is made outside.
  const Check* find(Kind kind) const;
  std::optional<std::string> firing_at(Kind kind) const;  // the place
  void report(Kind kind, const std::optional<Finding>& finding, const std::string& place,
              Resolution resolution = Resolution::cleared);

  const std::vector<Change>& changes() const { return changes_; }

  Time next_look_at_silence = earliest_time;
  bool has_been_live = false;
  std::optional<Time> needs_model_since;

 private:
  struct Entry {
    Check check;
    CheckState state;
  };

  void adopt(Entry& entry, Time alerts_from);
  void judge(Entry& entry, const Figure& figure, const HeldReading& reading, bool may_alert);
  bool waits_for_surface(Entry& entry, int side, const HeldReading& reading);
  void follow_value(Entry& entry, const HeldReading& reading, ReadingStatus status);
  Finding finding_of_stop(const Entry& entry, Time time) const;
  void start_firing(Entry& entry, const Finding& finding, int side);
  void stop_firing(Entry& entry, Time time, Resolution resolution);

  Time now_;
  std::string revision_;
  std::vector<Entry> entries_;
  std::vector<Change> changes_;
  Series paired_series_ = judged_series;
  risk::Pairing pairing_;
};

}  // namespace dewline::alert
