// Prometheus's text format, version 0.0.4.
#include "service/ops/metrics.hpp"

#include "api/routes/table.hpp"
#include "core/base/text.hpp"

namespace dewline::api {
namespace {

using service::MetricValues;
using service::SensorMetrics;
using service::Warnings;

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

void add_server(Exposition& out, Time started_at, const MetricValues& values) {
  out.metric("build_info", "The version, as a label.").sample(1, label("version", service::version()));
  out.metric("start_time_seconds", "When the server started.").sample(to_unix(started_at));
  out.metric("warning", "1 while the server has a warning of this kind.");
  for (std::size_t index = 0; index < Warnings::names.size(); ++index) {
    out.sample(values.warnings.count(static_cast<Warnings::Kind>(index)), label("kind", Warnings::names.at(index)));
  }
  out.metric("http_connections", "Open connections.").sample(values.open_connections);
  out.metric("http_responses_total", "Answers, by status code.");
  for (const auto& [status, count] : values.responses_by_status)
    out.sample(count, label("code", std::to_string(status)));
}

void add_database(Exposition& out, const MetricValues& values) {
  out.metric("commits_total", "Groups of writes that reached the disk.").sample(values.commits);
  out.metric("failed_commits_total", "Groups of writes that were refused.").sample(values.failed_commits);
  if (!values.disk) return;
  out.metric("database_bytes", "The size of the database and its log.").sample(values.disk->database_bytes);
  out.metric("disk_free_bytes", "Room on the database's disk.").sample(values.disk->free_bytes);
  out.metric("last_backup_time_seconds", "When the newest backup was made; 0 if there is none.")
      .sample(values.last_backup_at ? to_unix(*values.last_backup_at) : 0);
}

std::string labels_of(const SensorMetrics& sensor) {
  return label("sensor", sensor.id) + ',' + label("name", sensor.name);
}

void add_sensors(Exposition& out, const std::vector<SensorMetrics>& sensors) {
  out.metric("sensor_silent", "1 if the sensor has stopped sending, so that its values are old.");
  for (const SensorMetrics& sensor : sensors) out.sample(sensor.is_silent, labels_of(sensor));
  out.metric("sensor_reading_time_seconds", "The time of the latest reading.");
  for (const SensorMetrics& sensor : sensors) {
    if (sensor.latest) out.sample(to_unix(sensor.latest->time), labels_of(sensor));
  }
  for (const series::Field& field : series::fields) {
    out.metric(fmt::format("sensor_{}", field.name), fmt::format("{} of the latest reading.", field.name));
    for (const SensorMetrics& sensor : sensors) {
      const auto value = sensor.latest ? field.of(*sensor.latest) : std::nullopt;
      if (value) out.sample(round_to(*value, field.decimals), labels_of(sensor));
    }
  }
}

Result<Response> get_metrics(Application& app, Request& /*request*/) {
  const MetricValues values = app.metrics.collect();
  Exposition out;
  add_server(out, app.started_at(), values);
  add_database(out, values);
  add_sensors(out, values.sensors);
  return Response{.content_type = "text/plain; version=0.0.4; charset=utf-8", .body = out.take()};
}

}  // namespace

Routes metric_routes() { return {{"GET", "/metrics", Access::read, get_metrics}}; }

}  // namespace dewline::api
