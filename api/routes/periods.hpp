// `from` and `to`, in a body and in an answer.
#pragma once

#include "core/json/json.hpp"
#include "core/json/object_reader.hpp"
#include "service/site/records.hpp"

namespace dewline::api {

inline service::PeriodChange read_period(json::ObjectReader& reader) {
  return {.from = reader.time("from"), .to = reader.patch("to", reader.time("to"))};
}

// Null for a period with no end.
inline Json end_of(TimeRange period) { return period.to == latest_time ? Json() : Json(period.to); }

}  // namespace dewline::api
