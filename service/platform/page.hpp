#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace dewline::service {

// A part of a long list.
template <class Item>
struct Page {
  std::vector<Item> items;
  bool has_more = false;

  // Ask the store for `limit + 1` rows: the extra one shows that the list goes on.
  static Page of(std::vector<Item> rows, std::size_t limit) {
    const bool has_more = rows.size() > limit;
    if (has_more) rows.erase(rows.begin() + static_cast<std::ptrdiff_t>(limit), rows.end());
    return {std::move(rows), has_more};
  }
};

}  // namespace dewline::service
