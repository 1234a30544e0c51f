#pragma once

#include <string_view>

#include "core/base/parameters.hpp"
#include "core/base/result.hpp"
#include "core/base/time_zone.hpp"

namespace dewline::service {

// A zone of the system's database, such as Europe/Berlin, or a fixed offset, such as +01:00 or UTC-5.
Result<TimeZone> find_time_zone(std::string_view name);

// `tz`, or else the zone that the parameters have, which is the site's. Read it before any time, since bare dates then
// begin in it.
TimeZone read_time_zone(Parameters& parameters);

}  // namespace dewline::service
