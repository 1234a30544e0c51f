// Numbers and times for long series, written straight into a buffer: a year of readings holds half a million.
#pragma once

#include <cstddef>

#include "core/base/time.hpp"

namespace dewline {

// Each function needs this much room at `out`, and returns the end of what it wrote.
inline constexpr std::size_t max_formatted_bytes = 40;

// The same text as `format_number(round_to(number, decimals))`.
char* format_rounded_to(char* out, double number, int decimals, char decimal_mark = '.');

// The same text as `format_rfc3339`.
char* format_rfc3339_to(char* out, Time time, Seconds utc_offset = {});

}  // namespace dewline
