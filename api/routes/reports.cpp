#include "api/routes/alert_inputs.hpp"
#include "api/routes/table.hpp"
#include "service/platform/time_zones.hpp"
#include "service/report/mailing.hpp"
#include "service/report/report.hpp"
#include "service/site/guidelines.hpp"
#include "storage/alerts/outbox.hpp"

namespace dewline::api {
namespace {

namespace report = service::report;
using storage::ReportSchedule;
using storage::Snapshot;

Result<Response> get_report(Context& context, Request& request) {
  report::Query query = report::read_query(request.query);
  if (request.pattern.starts_with("/v1/spaces/")) query.kind = service::Subject::Kind::space;
  query.id = request.path("id");
  query.hides_surroundings = request.caller.is_limited();
  return request.query.finish().and_then([&] { return report::make(context, query); }).map([](report::Report made) {
    return Response{
        .content_type = "application/pdf", .headers = {save_as(made.file_stem + ".pdf")}, .body = std::move(made.pdf)};
  });
}

void write_schedule(json::Writer& out, const Context& context, const ReportSchedule& schedule) {
  const auto id_if = [&](bool is_it) { return is_it ? std::optional{schedule.subject_id} : std::nullopt; };
  out.field("id", schedule.id).field("sensor", id_if(schedule.sensor.has_value()));
  out.field("space", id_if(schedule.space.has_value())).field("every", schedule.every);
  out.key("to").values(schedule.addresses);
  out.field("csv", schedule.with_csv).field("guideline", schedule.guideline);
  out.field("units", psychro::name_of(schedule.units)).field("tz", schedule.time_zone);
  out.key("next").object([&] {
    write_period(out, report::next_period(schedule, context.settings));
    out.field("due_at", schedule.due_at);
  });
  out.field("last_queued_at", schedule.last_queued_at).field("last_error", schedule.last_error);
  out.field("created_at", schedule.created_at);
}

Result<ReportSchedule> find_schedule(const Snapshot& snapshot, const Request& request) {
  if (auto found = storage::report_schedules::find(snapshot, numeric_id(request))) return std::move(*found);
  return no_such("report schedule", request);
}

Response schedule_response(const Context& context, const ReportSchedule& schedule) {
  return json_response([&](json::Writer& out) { write_schedule(out, context, schedule); });
}

std::vector<std::string> read_addresses(json::Fields& fields) {
  constexpr std::size_t most_addresses = 20;
  const json::Value list = fields.value("to");
  if (!list.is_array() || list.items().size() == 0 || list.items().size() > most_addresses) {
    fields.refuse("to", fmt::format("It must be an array of 1 to {} e-mail addresses.", most_addresses));
    return {};
  }
  std::vector<std::string> addresses;
  for (const json::Value item : list.items()) {
    const auto address = fields.checked("to", alert::parse_address(item.string().value_or("")));
    if (address && std::ranges::count(addresses, *address) == 0) addresses.push_back(*address);
  }
  return addresses;
}

void read_subject(json::Fields& fields, const Snapshot& snapshot, ReportSchedule& schedule) {
  const auto sensor = fields.parsed("sensor", [&](const auto& id) { return service::find_sensor(snapshot, id); });
  const auto space = fields.parsed("space", [&](const auto& id) { return service::find_space(snapshot, id); });
  if (sensor.has_value() == space.has_value()) fields.refuse("space", "Name either a sensor or a space.");
  if (sensor) schedule.sensor = sensor->key;
  if (space) schedule.space = space->key;
}

Result<Response> save_schedule(Context& context, storage::Transaction& tx, json::Fields& fields,
                               ReportSchedule schedule) {
  const std::string was_every = schedule.every;
  schedule.every = fields.parsed("every", report::parse_frequency).value_or(schedule.every);
  if (fields.has("to")) schedule.addresses = read_addresses(fields);
  schedule.with_csv = fields.boolean("csv").value_or(schedule.with_csv);
  schedule.units = fields.parsed("units", psychro::parse_unit_system).value_or(schedule.units);
  const auto keep_if_valid = [&](std::string_view name, std::optional<std::string>& text, auto parse) {
    if (fields.has(name)) text = fields.parsed(name, parse) ? fields.text(name) : std::nullopt;
  };
  keep_if_valid("guideline", schedule.guideline,
                [&](const auto& names) { return service::find_guidelines(tx, names); });
  keep_if_valid("tz", schedule.time_zone, service::find_time_zone);
  const auto start = fields.time("start", report::zone_of(schedule, context.settings));
  if (const auto checked = fields.finish(); !checked) return pass_on(checked);

  const Time now = context.now();
  if (start || schedule.every != was_every) {
    const auto started = report::start_at(schedule, context.settings, start.value_or(now), now);
    if (!started) return invalid("start: {}", started.error().message);
  } else {
    report::resume(schedule, context.settings);
  }
  const std::int64_t id = storage::report_schedules::save(tx, schedule);
  return schedule_response(context, storage::report_schedules::find(tx, id).value());
}

Result<> check_mail_server(const Snapshot& snapshot) {
  if (storage::mail_server::get(snapshot)) return {};
  return fail(ErrorKind::conflict, "Dewline cannot send mail yet. Set its mail server first (PUT /v1/mail-server).");
}

Result<Response> list_schedules(Context& context, Request& request) {
  return show(context, request, [&](const Snapshot& snapshot) {
    return json_response([&](json::Writer& out) {
      out.key("report_schedules").objects(storage::report_schedules::all(snapshot), [&](const auto& schedule) {
        write_schedule(out, context, schedule);
      });
    });
  });
}

Result<Response> post_schedule(Context& context, Request& request) {
  return edit(context, request, [&](storage::Transaction& tx, json::Fields& fields) {
    fields.require("every");
    fields.require("to");
    ReportSchedule schedule{.created_at = context.now()};
    read_subject(fields, tx, schedule);
    return check_mail_server(tx)
        .and_then([&] { return save_schedule(context, tx, fields, schedule); })
        .map([&](Response shown) {
          return created_at(std::move(shown),
                            fmt::format("/v1/report-schedules/{}", storage::report_schedules::all(tx).back().id));
        });
  });
}

Result<Response> get_schedule(Context& context, Request& request) {
  return show(context, request, [&](const Snapshot& snapshot) {
    return find_schedule(snapshot, request).map([&](const auto& found) { return schedule_response(context, found); });
  });
}

Result<Response> patch_schedule(Context& context, Request& request) {
  return edit(context, request, [&](storage::Transaction& tx, json::Fields& fields) {
    return find_schedule(tx, request).and_then([&](const auto& found) {
      return save_schedule(context, tx, fields, found);
    });
  });
}

Result<Response> delete_schedule(Context& context, Request& request) {
  return context.database.write([&](storage::Transaction& tx) -> Result<Response> {
    if (!storage::report_schedules::remove(tx, numeric_id(request))) return no_such("report schedule", request);
    return no_content();
  });
}

Result<Response> send_now(Context& context, Request& request) {
  const auto schedule = context.database.read([&](const Snapshot& snapshot) {
    return find_schedule(snapshot, request).and_then([&](const auto& found) {
      return check_mail_server(snapshot).map([&] { return found; });
    });
  });
  return schedule.and_then([&](const auto& found) { return report::send_latest(context, found); }).map(no_content);
}

}  // namespace

Routes report_routes() {
  return {
      {"GET", "/v1/sensors/{id}/report.pdf", Access::read, get_report, with_query, Lane::bulk},
      {"GET",
       "/v1/spaces/{id}/report.pdf",
       {Access::read, LimitedView::space_in_path},
       get_report,
       with_query,
       Lane::bulk},
      {"GET", "/v1/report-schedules", Access::admin, list_schedules},
      {"POST", "/v1/report-schedules", Access::admin, post_schedule},
      {"GET", "/v1/report-schedules/{id}", Access::admin, get_schedule},
      {"PATCH", "/v1/report-schedules/{id}", Access::admin, patch_schedule},
      {"DELETE", "/v1/report-schedules/{id}", Access::admin, delete_schedule},
      {"POST", "/v1/report-schedules/{id}/send", Access::admin, send_now, no_query, Lane::bulk},
  };
}

}  // namespace dewline::api
