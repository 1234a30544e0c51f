// The risk of a sensor or a space over a period.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/risk/overrides.hpp"
#include "core/risk/report.hpp"
#include "core/risk/series.hpp"
#include "service/accounts/caller.hpp"
#include "service/context.hpp"
#include "service/diagnosis/comparisons.hpp"
#include "service/risk/levels.hpp"
#include "service/risk/recent_air.hpp"
#include "service/series/subject_id.hpp"

namespace dewline::service {

// The subject is judged by its own materials and guidelines, except for what is given here.
struct RiskQuery {
  SubjectId subject;
  TimeRange range;                       // an open `to` is after the newest reading, and an open `from` a year earlier
  std::optional<std::string> guideline;  // names with commas
  risk::Overrides overrides;
  Caller reader;  // only the loans and the spaces that they see count
};

struct AssessedRisk {
  risk::Report report;            // of the subject's own series
  std::optional<Levels> overall;  // a space's, with its other sensors and the spaces within it
  std::vector<SensorAgreement> doubts;
};

struct WhatIfComparison {
  risk::Report actual;
  risk::Report what_if;
};

class RiskAssessor {
 public:
  explicit RiskAssessor(Context& context) : context_(context) {}

  Result<AssessedRisk> assess(const RiskQuery& query) const;

  // With no step, one is chosen that suits a chart.
  Result<risk::Series> series(const RiskQuery& query, std::optional<Seconds> step = {},
                              const risk::WhatIfInput& change = {}) const;

  Result<WhatIfComparison> what_if(const RiskQuery& query, const risk::WhatIfInput& change) const;

 private:
  Context& context_;
  mutable RecentAir recent_air_;
};

}  // namespace dewline::service
