// What is remembered of one sensor's or space's checks between evaluations. It is stored as JSON.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "core/alert/figure.hpp"
#include "core/alert/presence.hpp"

namespace dewline::alert {

struct CheckState {
  std::string settings;  // the limits and hold time that it was judged by
  std::string place;
  std::string layout;
  Time read_to = earliest_time;                    // the last reading that it has taken
  Time alerts_from = earliest_time;                // earlier readings cannot make it fire
  Time changed_at = earliest_time;                 // it last started or stopped firing
  TimeRange sample{earliest_time, earliest_time};  // the last figure's time, and until when it holds
  double value = 0;
  int side = 0;  // of the last figure: 1 above the limits, -1 below
  int firing_side = 0;
  Seconds beyond{};                 // counts up to the hold time
  std::optional<Time> since;        // beyond the limits, or if it is firing, clear
  bool on_surface = false;          // it is firing, on a figure from a cold surface
  Time surface_at = earliest_time;  // that surface's last value, unless the layout has changed since
  Memory memory;
  Presence presence;

  // While it is firing.
  std::string home;
  std::optional<Time> unconfirmed_from;  // its space's sensors changed then, and none has seen the trouble since
};

// What inspected kinds remember, under names of their own choosing.
struct Notes {
  std::map<std::string, double> numbers;
  std::set<std::string> flags;

  std::optional<Time> time(const std::string& name) const;
  void set_time(const std::string& name, Time time) { numbers[name] = static_cast<double>(to_unix(time)); }
  bool operator==(const Notes&) const = default;
};

struct SavedState {
  Notes notes;
  std::string revision;                      // of the sources that the sums were made from
  std::map<std::string, CheckState> checks;  // by `Check::name`
};

// Members that are at their default are left out. One that is missing or damaged reads as its default, since all of it
// can be worked out again.
std::string text_of(const SavedState& state);
SavedState parse_saved_state(std::string_view text);

}  // namespace dewline::alert
