#pragma once

#include <cstdint>
#include <string_view>

#include "core/base/result.hpp"

namespace dewline::log {

enum class Format : std::uint8_t { text, json };

Result<Format> parse_format(std::string_view name);
void set_format(Format format);

}  // namespace dewline::log
