// The checks of one sensor or space, as state machines that can be saved as text and resumed.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/alert/check.hpp"
#include "core/alert/saved_state.hpp"
#include "core/risk/pairing.hpp"

namespace dewline::alert {

// A check has started or stopped firing.
struct Change {
  std::string check;
  Time time;
  std::optional<Finding> finding;  // if it has started
  std::string cause;               // all checks that fire with the same cause share one alert
  Resolution resolution = Resolution::cleared;
  Series series = judged_series;
};

struct ReadingStatus {
  bool is_live = false;    // and not from a file
  bool may_alert = false;  // if not, it only brings the checks up to date
};

class AlertState {
 public:
  // `saved` is what `save` gave, or empty. A check that is new or changed is warmed up on earlier readings, but only
  // those from `alerts_from` on can make it fire.
  AlertState(std::string_view saved, std::vector<Check> checks, Time now, Time alerts_from);
  std::string save() const;

  // Has the readings from `time` on taken again, because one came late. No alert is raised twice by this.
  void go_back_to(Time time);
  // Has the figures that sum up the past worked out again if its `revision` has changed, as after an import.
  void notice_revision(std::string revision);
  void restart_sums();

  // The last reading that all checks have taken, and the last that any has.
  TimeRange progress(std::optional<Series> series = {}) const;

  // Takes one series after another, each in ascending time. Readings that a check has had already only give it the
  // values that still hold.
  void observe(Series series, const HeldReading& reading, ReadingStatus status);

  // For the kinds that clear without readings: a leak sensor may say "dry" once and then nothing for hours.
  void clear_overdue();

  // An inspected kind finds its check, which is null if it is switched off, and reports whether it fires now.
  const Check* find_inspected(KindId kind, std::string_view quantity = {}) const;
  std::optional<std::string> firing_at(const Check& check) const;  // the place
  void report(const Check& check, const std::optional<Finding>& finding);
  // For a finding of another kind, or one that the checks of a wider place share.
  void report_as(const Check& check, const Model& model, const std::optional<Finding>& finding,
                 const std::string& place);

  const std::vector<Change>& changes() const { return changes_; }

  Notes notes;

 private:
  struct Entry {
    Check check;
    CheckState state;
  };

  void adopt(Entry& entry, Time alerts_from);
  void judge(Entry& entry, Figure figure, const HeldReading& reading, bool may_alert);
  bool waits_for_surface(Entry& entry, int side, const HeldReading& reading);
  void follow_value(Entry& entry, const HeldReading& reading, ReadingStatus status);
  Finding finding_of_stop(const Entry& entry, Time time) const;
  void start_firing(Entry& entry, const Model& model, const Finding& finding, int side);
  void stop_firing(Entry& entry, Time time, Resolution resolution);

  Time now_;
  std::string revision_;
  std::vector<Entry> entries_;
  std::vector<Change> changes_;
  Series paired_series_ = judged_series;
  risk::Pairing pairing_;
};

}  // namespace dewline::alert
