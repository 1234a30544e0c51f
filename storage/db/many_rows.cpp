#include "storage/db/many_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "core/base/text.hpp"

namespace dewline::storage {

// Statements are cached by their text, so the parts have few different sizes.
void ManyRows::run(const Snapshot& snapshot, std::string_view sql, const Connection::OnRow& on_row) const {
  constexpr std::size_t most_rows = 64;
  const std::string row = fmt::format("({})", join(std::vector<std::string>(width_, "?"), ", "));
  for (std::span left{values_}; !left.empty();) {
    const std::size_t count = std::min(std::bit_floor(left.size() / width_), most_rows);
    const std::string text = fmt::format(fmt::runtime(sql), join(std::vector<std::string>(count, row), ", "));
    snapshot.connection().run(text, left.first(count * width_), on_row);
    left = left.subspan(count * width_);
  }
}

}  // namespace dewline::storage
