#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace dewline::service {

// A part of a long list.
template <class Item>
struct Page {
  std::vector<Item> items;
  std::optional<Item> next;  // the first of the next page, if there is one

  // Ask the store for `limit + 1` rows: the extra one shows that the list goes on.
  static Page of(std::vector<Item> rows, std::size_t limit) {
    Page page;
    if (rows.size() > limit) {
      page.next = std::move(rows[limit]);
      rows.erase(rows.begin() + static_cast<std::ptrdiff_t>(limit), rows.end());
    }
    page.items = std::move(rows);
    return page;
  }
};

}  // namespace dewline::service
