// In a survey, the newest readings of a sensor are wanted again and again: for itself, for its room, for their levels.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "core/base/time.hpp"

namespace dewline::storage {

// All of a series' readings from some time on.
template <class Item>
class Tail {
 public:
  // The newest `limit` readings in the range, newest first. `read(range, limit)` is asked only if they are not known.
  // It is then asked for `spare` more, for a caller who goes on where this page ends.
  template <class Read>
  std::vector<Item> page(TimeRange range, std::size_t limit, std::size_t spare, Read read) {
    constexpr std::size_t longest = 64;
    if (auto known = find(range, limit)) return std::move(*known);
    if (range.to != latest_time || limit > longest || limit == 0) return read(range, limit);
    newest_first_ = read(range, limit + spare);
    from_ = newest_first_.size() < limit + spare ? range.from : newest_first_.back().time;
    return find(range, limit).value();
  }

 private:
  std::optional<std::vector<Item>> find(TimeRange range, std::size_t limit) const {
    const auto first_before = [&](Time time) {
      return std::ranges::partition_point(newest_first_, [time](const Item& one) { return one.time >= time; });
    };
    const auto first = first_before(range.to);
    const auto count = static_cast<std::size_t>(std::max(first, first_before(range.from)) - first);
    if (count < limit && range.from < from_) return std::nullopt;
    return std::vector<Item>(first, first + static_cast<std::ptrdiff_t>(std::min(count, limit)));
  }

  Time from_ = latest_time;
  std::vector<Item> newest_first_;
};

}  // namespace dewline::storage
