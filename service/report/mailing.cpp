#include "service/report/mailing.hpp"

#include "core/base/text.hpp"
#include "service/notify/outbox.hpp"
#include "service/platform/log.hpp"
#include "service/platform/time_zones.hpp"
#include "service/platform/timed_job.hpp"
#include "service/report/report.hpp"
#include "service/transfer/export.hpp"

namespace dewline::service::report {
namespace {

using namespace std::chrono_literals;
using storage::ReportSchedule;

constexpr Seconds wait_for_late_readings = 1h;
constexpr Seconds wait_after_failure = 1h;
constexpr std::size_t most_csv_bytes = 5'000'000;  // with the PDF and in base64, under many servers' limit of 10 MB

TimeRange period_around(Time time, const ReportSchedule& schedule, const Settings& settings) {
  return series::bucket_around(time, series::parse_step(schedule.every).value(), zone_of(schedule, settings));
}

void aim_at(ReportSchedule& schedule, TimeRange period) {
  schedule.next_from = period.from;
  schedule.due_at = period.to + wait_for_late_readings;
}

// Empty if it is too large to mail.
Result<std::optional<std::string>> make_csv(Context& context, const ExportQuery& query) {
  const auto file = Exports{context}.start(query);
  if (!file) return pass_on(file);
  for (std::string csv; csv.size() <= most_csv_bytes;) {
    const auto piece = file->next_piece();
    if (!piece) return pass_on(piece);
    if (piece->empty()) return csv;
    csv += *piece;
  }
  return std::nullopt;
}

Result<> attach_csv(Context& context, const Query& query, const Report& report, alert::Mail& mail) {
  using Detail = std::pair<std::optional<series::Step>, std::string_view>;
  for (const auto& [step, content] :
       {Detail{{}, "every reading"}, Detail{{{1h}}, "each hour's least, mean and greatest"},
        Detail{{{24h}}, "each day's least, mean and greatest"}}) {
    auto csv =
        make_csv(context, {export_formats[0], query.kind, report.ids, query.range, step, query.units, query.zone});
    if (!csv) return pass_on(csv);
    if (!*csv) continue;
    mail.attachments.push_back({report.file_stem + ".csv", "text/csv", std::move(**csv)});
    mail.text += fmt::format("The CSV file holds {}, also of any excluded periods.\n", content);
    return {};
  }
  mail.text += "The readings are too many to mail. Export them from Dewline.\n";
  return {};
}

Result<alert::Mail> make_mail(Context& context, const ReportSchedule& schedule, TimeRange period) {
  const Query query{schedule.sensor ? Subject::Kind::sensor : Subject::Kind::space,
                    schedule.subject_id,
                    period,
                    schedule.guideline,
                    schedule.units,
                    zone_of(schedule, context.settings)};
  auto report = make(context, query);
  if (!report) return pass_on(report);
  alert::Mail mail{schedule.addresses,
                   (context.settings.demo ? "[Demo] " : "") + report->title,
                   report->summary + "The full report is attached.\n",
                   {{report->file_stem + ".pdf", "application/pdf", std::move(report->pdf)}}};
  return (schedule.with_csv ? attach_csv(context, query, *report, mail) : Result<>{}).map([&] {
    return std::move(mail);
  });
}

// The mail is queued and the schedule moves on in one transaction, and only if nobody has touched the schedule since.
Result<> send_next(Context& context, const ReportSchedule& schedule) {
  const TimeRange period = next_period(schedule, context.settings);
  const auto mail = make_mail(context, schedule, period);
  if (!mail) log::warning("Report schedule {} failed: {}", schedule.id, mail.error().message);
  return context.database.write([&](storage::Transaction& tx) -> Result<> {
    if (storage::report_schedules::find(tx, schedule.id) != schedule) return {};
    ReportSchedule next = schedule;
    if (mail) {
      aim_at(next, period_around(period.to, schedule, context.settings));
      next.last_queued_at = context.now();
      next.last_error.reset();
    } else {
      next.due_at = context.now() + wait_after_failure;
      next.last_error = mail.error().message;
    }
    storage::report_schedules::save(tx, next);
    return mail ? alerts::queue_mail(tx, *mail, context.now()) : Result<>{};
  });
}

Result<> send_due(Context& context, const std::stop_token& stop) {
  const auto due = context.database.read(
      [&](const storage::Snapshot& snapshot) { return storage::report_schedules::due_by(snapshot, context.now()); });
  for (const ReportSchedule& schedule : due) {
    if (stop.stop_requested()) break;
    if (auto sent = send_next(context, schedule); !sent) return sent;
  }
  return {};
}

}  // namespace

TimeZone zone_of(const ReportSchedule& schedule, const Settings& settings) {
  return schedule.time_zone ? find_time_zone(*schedule.time_zone).value_or(settings.time_zone) : settings.time_zone;
}

Result<std::string> parse_frequency(std::string_view text) {
  for (const std::string_view known : {"1w", "1mo", "3mo", "6mo", "1y"}) {
    if (text == known) return std::string{text};
  }
  return invalid("It must be 1w, 1mo, 3mo, 6mo or 1y, not {}.", quote(text));
}

Result<> start_at(ReportSchedule& schedule, const Settings& settings, Time time, Time now) {
  constexpr int most_at_once = 12;
  if (time > now + std::chrono::years{10}) return invalid("It must be within the next ten years.");
  const TimeRange first = period_around(time, schedule, settings);
  TimeRange period = first;
  for (int over = 0; period.to <= now; period = period_around(period.to, schedule, settings)) {
    if (++over > most_at_once) return invalid("It would mail more than {} reports at once. Start later.", most_at_once);
  }
  aim_at(schedule, first);
  return {};
}

void resume(ReportSchedule& schedule, const Settings& settings) { aim_at(schedule, next_period(schedule, settings)); }

// From some days in, so that a change of the site's zone neither repeats a period nor skips one.
TimeRange next_period(const ReportSchedule& schedule, const Settings& settings) {
  return period_around(schedule.next_from + 72h, schedule, settings);
}

Result<> send_latest(Context& context, const ReportSchedule& schedule) {
  const Time last_ended = period_around(context.now(), schedule, context.settings).from;
  return make_mail(context, schedule, period_around(last_ended - 1s, schedule, context.settings))
      .and_then([&](const alert::Mail& mail) {
        return context.database.write(
            [&](storage::Transaction& tx) { return alerts::queue_mail(tx, mail, context.now()); });
      });
}

std::shared_ptr<void> start_mailing(Context& context) {
  return std::make_shared<TimedJob>("Mailing reports", 2s, std::bind_front(send_due, std::ref(context)));
}

}  // namespace dewline::service::report
