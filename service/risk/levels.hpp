// The levels of risk without their figures.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "core/risk/level.hpp"
#include "core/risk/options.hpp"
#include "service/series/subject.hpp"

namespace dewline::service {

inline constexpr std::array<std::string_view, 7> level_parts{"mold",       "corrosion", "condensation", "chemical",
                                                             "mechanical", "light",     "guidelines"};

// A part is empty when there is nothing to judge: no light is measured, or a site has no sensor of its own.
struct Levels {
  std::array<std::optional<risk::Level>, level_parts.size()> parts;

  void add(const Levels& other);  // keeps the worse of each part
  risk::Level worst() const;
};

// Writes `level` and `levels` into an open object.
void write_fields(json::Writer& out, const Levels& levels);

// All that a subject's levels rest on: a sensor's series, or a space's own and its other sensors'.
struct AssessmentInput {
  struct Series {
    std::shared_ptr<const History> history;
    TimeRange stay;          // its placement's
    TimeRange range;         // the part of that to judge
    bool counts_if_unknown;  // the silence of a sensor that has left is no open question
  };

  risk::Options options;
  std::vector<Series> series;
};

AssessmentInput assessment_input(const storage::Snapshot& snapshot, const Subject& subject, TimeRange asked, Time now);

// The worst of the series. This is the costly part.
Levels judge(const storage::Snapshot& snapshot, const AssessmentInput& judged, Time now);

Levels all_unknown();

}  // namespace dewline::service
