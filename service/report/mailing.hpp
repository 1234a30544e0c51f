// Reports that are mailed when their week, month or year is over.
#pragma once

#include <memory>

#include "service/context.hpp"
#include "storage/site/report_schedules.hpp"

namespace dewline::service::report {

// 1w, 1mo, 3mo, 6mo or 1y.
Result<std::string> parse_frequency(std::string_view text);

// Makes the period around `time` the next to be reported on. Fails if a flood of old reports would follow.
Result<> start_at(storage::ReportSchedule& schedule, const Settings& settings, Time time, Time now);

TimeZone zone_of(const storage::ReportSchedule& schedule, const Settings& settings);  // its own, or the site's

// Keeps the next period, and works out afresh when it is due: after a change of zone, or a failure.
void resume(storage::ReportSchedule& schedule, const Settings& settings);

TimeRange next_period(const storage::ReportSchedule& schedule, const Settings& settings);

// Queues the last period that is over, apart from the schedule's own course.
Result<> send_latest(Context& context, const storage::ReportSchedule& schedule);

// Queues each report once, when it is due, until it is destroyed. Several servers may share the database.
std::shared_ptr<void> start_mailing(Context& context);

}  // namespace dewline::service::report
