// Mails scheduled reports when their week, month or year is over.
#pragma once

#include <memory>

#include "core/alert/mail.hpp"
#include "service/context.hpp"
#include "storage/site/report_schedules.hpp"

namespace dewline::service::report {

// The schedule's report on the period, with the readings if it asks for them.
Result<alert::Mail> make_mail(Context& context, const storage::ReportSchedule& schedule, TimeRange period);

// Queues each report once, when it is due, until it is destroyed. Several servers may share the database.
std::shared_ptr<void> start_mailing(Context& context);

}  // namespace dewline::service::report
