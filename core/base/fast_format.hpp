// Numbers and times for long series, appended with no string in between: a year of readings holds half a million.
#pragma once

#include <string>

#include "core/base/time.hpp"

namespace dewline {

// The same text as `format_number(round_to(number, decimals))`.
void append_rounded(std::string& text, double number, int decimals, char decimal_mark = '.');

// The same text as `format_rfc3339`.
void append_rfc3339(std::string& text, Time time, Seconds utc_offset = {});

}  // namespace dewline
