// Prometheus's text format, version 0.0.4.
#include "api/http/traffic.hpp"
#include "api/routes/table.hpp"
#include "core/base/text.hpp"
#include "service/ops/health_monitor.hpp"
#include "service/ops/warnings.hpp"
#include "service/series/sensor_history.hpp"
#include "service/site/sensors.hpp"
#include "storage/db/write_record.hpp"

namespace dewline::api {
namespace {

// `printable` leaves no line break and no stray byte.
std::string label(std::string_view name, std::string_view value) {
  std::string text = fmt::format("{}=\"", name);
  for (const char c : printable(value)) {
    if (c == '\\' || c == '"') text += '\\';
    text += c;
  }
  return text + '"';
}

class Exposition {
 public:
  // The samples that follow belong to this metric.
  Exposition& metric(std::string_view name, std::string_view help) {
    name_ = fmt::format("dewline_{}", name);
    text_ +=
        fmt::format("# HELP {0} {1}\n# TYPE {0} {2}\n", name_, help, name.ends_with("_total") ? "counter" : "gauge");
    return *this;
  }

  template <class Number>
  void sample(Number value, std::string_view labels = {}) {
    text_ += labels.empty() ? name_ : fmt::format("{}{{{}}}", name_, labels);
    text_ += fmt::format(" {}\n", format_number(static_cast<double>(value)));
  }

  std::string take() { return std::move(text_); }

 private:
  std::string name_;
  std::string text_;
};

void add_server(Exposition& out, const service::Caretaker& caretaker) {
  out.metric("build_info", "The version, as a label.").sample(1, label("version", service::version()));
  out.metric("start_time_seconds", "When the server started.").sample(to_unix(caretaker.started_at()));
  out.metric("warning", "1 while the server has a warning of this kind.");
  const auto warnings = service::warnings::current();
  for (std::size_t index = 0; index < service::warnings::names.size(); ++index) {
    out.sample(warnings.count(static_cast<service::warnings::Kind>(index)),
               label("kind", service::warnings::names.at(index)));
  }
  out.metric("http_connections", "Open connections.").sample(http::traffic.open_connections.load());
  out.metric("http_responses_total", "Answers, by status code.");
  for (std::size_t status = 0; status < http::traffic.answers_by_status.size(); ++status) {
    const std::size_t count = http::traffic.answers_by_status.at(status);
    if (count > 0) out.sample(count, label("code", std::to_string(status)));
  }
}

void add_storage(Exposition& out, const service::Caretaker& caretaker) {
  const storage::WriteRecord writes = storage::write_record();
  out.metric("commits_total", "Groups of writes that reached the disk.").sample(writes.commits);
  out.metric("failed_commits_total", "Groups of writes that were refused.").sample(writes.failed_commits);
  if (const auto disk = caretaker.disk_use()) {
    out.metric("database_bytes", "The size of the database and its log.").sample(disk->database_bytes);
    out.metric("disk_free_bytes", "Room on the database's disk.").sample(disk->free_bytes);
    const auto backups = caretaker.backups().list();
    out.metric("last_backup_time_seconds", "When the newest backup was made; 0 if there is none.")
        .sample(backups.empty() ? 0 : to_unix(backups.front().created_at));
  }
}

struct SensorRow {
  std::string labels;
  bool is_silent;
  std::optional<series::Observation> latest;
};

std::vector<SensorRow> sensors_in_use(const storage::Snapshot& snapshot, Time now) {
  std::vector<SensorRow> rows;
  for (const storage::Sensor& sensor : storage::sensors::all(snapshot)) {
    if (sensor.retired) continue;
    const auto contact = service::contact_with(snapshot, sensor);
    rows.push_back({label("sensor", sensor.id) + ',' + label("name", sensor.display_name()),
                    contact && now >= contact->silent_from,
                    service::latest_of(snapshot, *service::history_of(snapshot, sensor))});
  }
  return rows;
}

void add_sensors(Exposition& out, const std::vector<SensorRow>& rows) {
  out.metric("sensor_silent", "1 if the sensor has stopped sending, so that its values are old.");
  for (const SensorRow& row : rows) out.sample(row.is_silent, row.labels);
  out.metric("sensor_reading_time_seconds", "The time of the latest reading.");
  for (const SensorRow& row : rows) {
    if (row.latest) out.sample(to_unix(row.latest->time), row.labels);
  }
  for (const series::Field& field : series::fields) {
    out.metric(fmt::format("sensor_{}", field.name), fmt::format("{} of the latest reading.", field.name));
    for (const SensorRow& row : rows) {
      const auto value = row.latest ? field.of(*row.latest) : std::nullopt;
      if (value) out.sample(round_to(*value, field.decimals), row.labels);
    }
  }
}

Result<Response> get_metrics(Context& context, Request& /*request*/) {
  Exposition out;
  add_server(out, *context.caretaker);
  add_storage(out, *context.caretaker);
  context.database.read(
      [&](const storage::Snapshot& snapshot) { add_sensors(out, sensors_in_use(snapshot, context.now())); });
  return Response{.content_type = "text/plain; version=0.0.4; charset=utf-8", .body = out.take()};
}

}  // namespace

Routes metric_routes() { return {{"GET", "/metrics", Access::read, get_metrics}}; }

}  // namespace dewline::api
