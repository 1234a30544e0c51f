// The levels of risk without their figures.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "core/json/json_fwd.hpp"
#include "core/risk/report.hpp"
#include "service/risk/judged_series.hpp"
#include "service/series/freshness.hpp"
#include "service/series/subject.hpp"

namespace dewline::service {

// A part is empty when there is nothing to judge: no light is measured, or a site has no sensor of its own.
struct Levels {
  std::array<std::optional<risk::Level>, risk::hazards.size() + 1> parts;  // each hazard, and then the guidelines
  // The grades that set no level, such as a gallery's for ageing. Each is shown where its part is empty.
  std::array<std::optional<risk::Level>, risk::hazards.size()> uncounted;
  Freshness freshness = Freshness::current;  // while it is pending, the parts are unknown
  // By temperature and RH. Of several spaces with readings, it is the least.
  std::optional<risk::Coverage> coverage;

  std::optional<risk::Level> guidelines() const { return parts.back(); }
  std::vector<std::string_view> not_counted() const;  // the hazards of which such a grade is shown
  // Whether temperature and RH are measured, or should be.
  bool includes_air() const;
  void add(const Levels& other);  // keeps the worse of each part
  risk::Level worst() const;
  // As risk::Verdict's, of the worst level.
  bool is_partial() const { return coverage && risk::Verdict{worst(), *coverage}.is_partial(); }
};

// Each part under its name.
void to_json(Json& json, const Levels& levels);

// All that a subject's levels rest on: a sensor's series, or a space's own and its other sensors'.
struct AssessmentInput {
  struct Series {
    JudgedSeries readings;
    TimeRange stay;          // its placement's
    TimeRange range;         // the part of that to judge
    bool counts_if_unknown;  // false for a sensor that has left, whose lack of readings is expected
  };

  risk::Options options;
  std::vector<Series> series;
};

AssessmentInput assessment_input(const storage::Snapshot& snapshot, const Subject& subject, TimeRange asked, Time now);

// The worst of the series. This is the costly part. `on_report` gets the report of each.
Levels judge(Context& context, const storage::Snapshot& snapshot, const AssessmentInput& judged, Time now,
             const std::function<void(const risk::Report&)>& on_report = {});

Levels all_unknown();

}  // namespace dewline::service
