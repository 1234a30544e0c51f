// The PDF report on a sensor, or on a space and those within it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/parameters.hpp"
#include "core/psychro/unit_system.hpp"
#include "service/context.hpp"
#include "service/series/subject.hpp"

namespace dewline::service::report {

struct Query {
  Subject::Kind kind = Subject::Kind::sensor;
  std::string id;
  TimeRange range;                       // open ends give the last 365 days of readings
  std::optional<std::string> guideline;  // names with commas, in place of those in force
  psychro::UnitSystem units = psychro::UnitSystem::metric;
  TimeZone zone;
  bool hides_surroundings = false;  // for a reader who may not know of the spaces around this one
};

// `from`, `to`, `guideline`, `units` and `tz`.
Query read_query(Parameters& parameters);

struct Report {
  std::string title;
  std::string file_stem;
  std::string summary;           // as plain text
  std::vector<std::string> ids;  // of what it has a chapter on
  std::string pdf;
};

Result<Report> make(Context& context, const Query& query);

}  // namespace dewline::service::report
