// Builds a long text from many short parts, several times as fast as appending to a string: a year of readings holds
// half a million numbers.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <utility>

#include "core/base/time.hpp"

namespace dewline {

// Faster to add than a view, since it is copied whole whatever its size.
struct ShortText {
  std::array<char, 15> characters{};
  std::uint8_t size = 0;
};

class TextBuffer {
 public:
  TextBuffer() = default;
  explicit TextBuffer(std::size_t expected_bytes) { text_.reserve(expected_bytes); }

  void add(char c) {
    *room_for(1) = c;
    ++size_;
  }
  void add(std::string_view part) {
    part.copy(room_for(part.size()), part.size());
    size_ += part.size();
  }
  void add(const ShortText& part) {
    std::memcpy(room_for(sizeof part), &part, sizeof part);
    size_ += part.size;
  }

  // As `format_number(round_to(number, decimals))`.
  void add_rounded(double number, int decimals, char decimal_mark = '.');
  // As `format_rfc3339`.
  void add_time(Time time, Seconds utc_offset = {});

  std::size_t size() const { return size_; }
  std::string_view after(std::size_t first_bytes) const { return {text_.data() + first_bytes, size_ - first_bytes}; }
  std::string take() {
    text_.resize(std::exchange(size_, 0));
    return std::exchange(text_, {});
  }

 private:
  char* room_for(std::size_t bytes) {
    if (text_.size() - size_ < bytes) grow(bytes);
    return text_.data() + size_;
  }
  void grow(std::size_t bytes);
  void add_any_rounded(double number, int decimals, char decimal_mark);
  void remember_day(std::chrono::sys_days day);
  void end_at(const char* end) { size_ = static_cast<std::size_t>(end - text_.data()); }

  std::string text_;  // what lies past `size_` is room
  std::size_t size_ = 0;
  TimeRange day_{earliest_time, earliest_time};  // of the last time, on its wall clock
  std::array<char, 11> date_{};                  // 2026-03-01T
};

}  // namespace dewline
