// Pairs quantities that arrive at different moments, by holding each until its next value or its limit.
#pragma once

#include <algorithm>
#include <array>

#include "core/sensor/reading.hpp"

namespace dewline::risk {

// Turns readings into stretches of time in which no value changes. `emit(TimeRange, const Measurements&)` gets each
// stretch once it is over, in order. Time in which nothing holds is left out.
class Pairing {
 public:
  // A reading from before the time reached counts from that time on.
  template <class Emit>
  void add(const HeldReading& reading, Emit&& emit) {
    advance_to(reading.time, emit);
    if (reading.holds_until <= reached_) return;
    holds_any_ = holds_any_ || !reading.values.empty();
    if (reading.values.has_all_of(held_)) {  // as nearly every reading does
      held_ = reading.values;
      expiries_.fill(first_expiry_ = reading.holds_until);
      return;
    }
    first_expiry_ = latest_time;
    for (const QuantityInfo& row : quantities) {
      Time& expiry = expiries_[index_of(row.quantity)];
      if (const auto steps = reading.values.steps(row.quantity)) {
        held_.restore_steps(row.quantity, *steps);
        expiry = reading.holds_until;
      }
      if (held_.has(row.quantity)) first_expiry_ = std::min(first_expiry_, expiry);
    }
  }

  // Lets time pass with no new reading.
  template <class Emit>
  void advance_to(Time time, Emit&& emit) {
    while (holds_any_ && reached_ < time) {
      const Time end = std::min(time, first_expiry_);
      emit(TimeRange{reached_, end}, held_);
      reached_ = end;
      if (end == first_expiry_) drop_expired();
    }
    reached_ = std::max(reached_, time);
  }

  // The values that hold at the time reached.
  const Measurements& held() const { return held_; }

 private:
  void drop_expired() {
    first_expiry_ = latest_time;
    for (const QuantityInfo& row : quantities) {
      const Time expiry = expiries_[index_of(row.quantity)];
      if (expiry <= reached_) held_.clear(row.quantity);
      if (held_.has(row.quantity)) first_expiry_ = std::min(first_expiry_, expiry);
    }
    holds_any_ = !held_.empty();
  }

  Measurements held_;
  std::array<Time, quantities.size()> expiries_{};
  Time first_expiry_ = latest_time;
  Time reached_ = earliest_time;
  bool holds_any_ = false;
};

}  // namespace dewline::risk
