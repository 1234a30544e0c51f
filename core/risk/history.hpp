// The temperature and RH of a long time, kept for the guidelines that judge a moment by what came before and after.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/risk/timeline.hpp"

namespace dewline::risk {

// Past `capacity` entries (seven years at 15 minutes), neighbours are averaged, which bounds the memory.
class History {
 public:
  struct Entry {
    TimeRange time;
    double temperature_c;
    double rh_pct;

    double seconds() const { return static_cast<double>((time.to - time.from).count()); }
  };

  static constexpr std::size_t capacity = 1 << 18;

  void add(TimeRange stretch, Air air) { add({stretch, air.temperature.value, air.rh.value}); }
  void add(const Entry& entry) {
    if (grain_ > Seconds{} && absorb(entries_.back(), entry)) return;
    entries_.push_back(entry);
    if (entries_.size() >= thin_at_) thin();
  }

  std::span<const Entry> entries() const { return entries_; }
  TimeRange extent() const { return {entries_.front().time.from, entries_.back().time.to}; }  // needs an entry

 private:
  bool absorb(Entry& last, const Entry& next) const {
    if (next.time.to - last.time.from > grain_ || last.time.to != next.time.from) return false;
    const double share = next.seconds() / (last.seconds() + next.seconds());
    last.temperature_c += share * (next.temperature_c - last.temperature_c);
    last.rh_pct += share * (next.rh_pct - last.rh_pct);
    last.time.to = next.time.to;
    return true;
  }

  void thin() {
    Seconds covered{};
    for (const Entry& entry : entries_) covered += entry.time.to - entry.time.from;
    // Two neighbours that stay apart are longer than a grain together, so at most half of the entries remain.
    grain_ = 4 * covered / std::ssize(entries_) + Seconds{1};
    std::size_t last = 0;
    for (std::size_t next = 1; next < entries_.size(); ++next)
      if (!absorb(entries_[last], entries_[next])) entries_[++last] = entries_[next];
    entries_.resize(last + 1);
    thin_at_ = std::max(capacity, 3 * entries_.size() / 2);  // stretches between gaps cannot be joined
  }

  std::vector<Entry> entries_;
  Seconds grain_{};
  std::size_t thin_at_ = capacity;
};

// The time-weighted means of the entries that begin in a window, which moves only forwards.
class SlidingMean {
 public:
  explicit SlidingMean(const History& history)
      : begin_(history.entries().begin()), end_(begin_), last_(history.entries().end()) {}

  void move_to(TimeRange window) {
    Sums sums = sums_;  // a copy stays in registers
    end_ = pass(end_, last_, window.to, 1, sums);
    begin_ = pass(begin_, end_, window.from, -1, sums);
    sums_ = sums;
  }
  void centre_on(Time time, Seconds length) { move_to({time - length / 2, time + length / 2}); }

  double hours() const { return sums_.seconds / 3600; }
  double temperature_c() const { return sums_.degree_seconds / sums_.seconds; }
  double rh_pct() const { return sums_.rh_seconds / sums_.seconds; }

 private:
  struct Sums {
    double degree_seconds = 0;
    double rh_seconds = 0;
    double seconds = 0;

    void add(const History::Entry& entry, int sign) {
      const auto weight = static_cast<double>(sign * (entry.time.to - entry.time.from).count());
      seconds += weight;
      degree_seconds += entry.temperature_c * weight;
      rh_seconds += entry.rh_pct * weight;
    }
  };
  using Place = std::span<const History::Entry>::iterator;

  // An edge passes none, one or two entries, as the readings jitter. That cannot be predicted, so two steps are taken
  // without a branch.
  static Place pass(Place at, Place stop, Time edge, int sign, Sums& sums) {
    if (stop - at >= 2) {
      const int first = static_cast<int>(at[0].time.from < edge);
      const int second = static_cast<int>(at[1].time.from < edge);
      sums.add(at[0], sign * first);
      sums.add(at[1], sign * second);
      at += first + second;
    }
    for (; at != stop && at->time.from < edge; ++at) sums.add(*at, sign);
    return at;
  }

  Place begin_;
  Place end_;
  Place last_;  // the end of the history
  Sums sums_;
};

}  // namespace dewline::risk
