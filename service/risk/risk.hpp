// Feeds stored readings to the models of core/risk.
#pragma once

#include "core/risk/assessment.hpp"
#include "core/risk/series.hpp"
#include "service/risk/judged_series.hpp"
#include "service/series/subject.hpp"

namespace dewline::service {

class RecentAir;

// Fills in the ends that were left open: `to` is just after the newest reading, and `from` 365 days before `to`.
TimeRange risk_range(const storage::Snapshot& snapshot, const History& history, TimeRange asked, Time now);

// The materials, use, light budget and guidelines that judge the subject in the range. A sensor has those of the
// last space that it was in. So has an object, but for its own materials and light budget.
risk::Options options_for(const storage::Snapshot& snapshot, const Subject& subject, TimeRange range);

// By the subject's own options.
risk::Report assess(const storage::Snapshot& snapshot, const Subject& subject, TimeRange asked, Time now);

// These two take a range with both its ends. The models' state is carried from the start of the record.
risk::Report assess(const storage::Snapshot& snapshot, const JudgedSeries& series, TimeRange range, Time now,
                    const risk::Options& options, RecentAir* recent_air = nullptr);
Result<risk::Series> risk_series(const storage::Snapshot& snapshot, const JudgedSeries& series, TimeRange range,
                                 Time now, Seconds step, const risk::Options& options);

}  // namespace dewline::service
