// The log, on standard error. Never give it a token, a password, a query string or a request's body.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string_view>
#include <utility>

#include "core/base/result.hpp"

namespace dewline::log {

enum class Level : std::uint8_t { debug, info, warning, error };
enum class Format : std::uint8_t { text, json };

Result<Level> parse_level(std::string_view name);
Result<Format> parse_format(std::string_view name);

// For the whole process.
void set_level(Level level);
void set_format(Format format);

// One line, whatever control characters the arguments hold.
void write(Level level, fmt::string_view format, fmt::format_args arguments);

template <Level level>
struct Channel {
  template <class... Args>
  void operator()(fmt::format_string<const Args&...> format, const Args&... args) const {
    write(level, format, fmt::make_format_args(args...));
  }
};

inline constexpr Channel<Level::debug> debug;
inline constexpr Channel<Level::info> info;
inline constexpr Channel<Level::warning> warning;
inline constexpr Channel<Level::error> error;

}  // namespace dewline::log
