// What several routes read from a request.
#pragma once

#include <optional>
#include <string_view>

#include "api/http/route.hpp"
#include "core/json/fields.hpp"
#include "service/platform/time_zones.hpp"
#include "service/risk/calculator.hpp"
#include "service/series/subject.hpp"

namespace dewline::api {

using service::read_time_zone;
using service::read_units;

// The sensor or the space that the path's `{id}` names.
Result<service::Subject> find_subject(const storage::Snapshot& snapshot, const Request& request);

// An amount may be given under its key in any unit system, such as `temperature_f` for `temperature_c`.
// The limits and the result are metric.
bool has_amount(json::Fields& fields, std::string_view metric_key);
std::optional<double> read_amount(json::Fields& fields, std::string_view metric_key, double min, double max);

}  // namespace dewline::api
