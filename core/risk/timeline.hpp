// Readings in, stretches of steady climate out: the one way in which the models of a period get their data.
#pragma once

#include <algorithm>

#include "core/risk/climate.hpp"
#include "core/risk/pairing.hpp"

namespace dewline::risk {

inline constexpr Seconds one_day = std::chrono::days{1};
inline constexpr Seconds one_month = std::chrono::days{30};
inline constexpr Seconds one_year = std::chrono::days{365};
inline constexpr Seconds longest_stretch = 2 * one_day;  // the longest gap limit; running means need short stretches

// The readings that guidelines with moving limits need: a year before the period, and half a month after for centred
// means.
constexpr TimeRange range_to_feed(TimeRange range) {
  return TimeRange{range.from - one_year, range.to + one_month / 2}.within({});
}

// It refers to its climate, as copying that was a fifth of the models' time. So it must not be kept.
struct Stretch {
  TimeRange time;
  const Climate& climate;

  Seconds length() const { return time.to - time.from; }
};

// Gives `emit(const Stretch&)` the time of range_to_feed(range) up to `now`. No stretch crosses an end of the range.
class Timeline {
 public:
  Timeline(TimeRange range, Time now, const WhatIf& what_if)
      : range_(range), fed_(range_to_feed(range)), now_(now), what_if_(what_if) {}

  template <class Emit>
  void add(const HeldReading& reading, Emit emit) {
    if (reading.time > now_) return;
    has_reading_now_ = reading.time == now_;
    pairing_.add(reading, [&](TimeRange time, const Measurements& values) { cut(time, values, emit); });
  }

  // Lets time pass with no new reading.
  template <class Emit>
  void advance_to(Time until, Emit emit) {
    pairing_.advance_to(std::min(until, present()),
                        [&](TimeRange time, const Measurements& values) { cut(time, values, emit); });
  }

  template <class Emit>
  void finish(Emit emit) {
    advance_to(present(), emit);
  }

  TimeRange range() const { return range_; }
  // The part of the range that has happened.
  TimeRange elapsed() const { return {range_.from, std::min(range_.to, present())}; }

 private:
  // A reading of this very second counts for that second, so that a sensor's first uplink has figures.
  Time present() const { return has_reading_now_ ? now_ + Seconds{1} : now_; }

  template <class Emit>
  void cut(TimeRange time, const Measurements& values, Emit& emit) const {
    time = time.within(fed_);
    Climate climate = climate_of(values);
    if (what_if_.changes_anything()) climate = what_if_.apply(climate);
    Stretch stretch{{time.from, time.from}, climate};
    while (stretch.time.to < time.to) {
      const Time from = stretch.time.to;
      Time to = std::min(time.to, from + longest_stretch);
      if (from < range_.from) to = std::min(to, range_.from);
      if (from < range_.to) to = std::min(to, range_.to);
      stretch.time = {from, to};
      emit(stretch);
    }
  }

  TimeRange range_;
  TimeRange fed_;
  Time now_;
  WhatIf what_if_;
  Pairing pairing_;
  bool has_reading_now_ = false;
};

}  // namespace dewline::risk
