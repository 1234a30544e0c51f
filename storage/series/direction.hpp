// Ranges of time, read from either end.
#pragma once

#include "core/base/time.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::storage {

// The range's first second, in the direction of reading.
constexpr Time start_in(TimeRange range, Order order) {
  return order == Order::oldest_first ? range.from : range.to - Seconds{1};
}

// Ends the range after `last`, in the direction of reading.
constexpr void stop_after(TimeRange& range, Time last, Order order) {
  if (order == Order::oldest_first) {
    range.to = last + Seconds{1};
  } else {
    range.from = last;
  }
}

}  // namespace dewline::storage
