#include "service/ops/metrics.hpp"

#include "service/ops/backups.hpp"
#include "service/series/sensor_history.hpp"
#include "service/site/sensor_state.hpp"
#include "storage/db/survey.hpp"

namespace dewline::service {
namespace {

std::vector<SensorMetrics> sensors_in_use(const storage::Snapshot& snapshot, Time now) {
  auto sensors = storage::sensors::all(snapshot);
  std::erase_if(sensors, [](const storage::Sensor& sensor) { return sensor.retired; });
  return storage::in_batches(snapshot, sensors, [&](const storage::Sensor& sensor) {
    const auto contact = contact_with(snapshot, sensor, now);
    return SensorMetrics{.id = sensor.id,
                         .name = std::string{sensor.display_name()},
                         .is_silent = contact && now >= contact->silent_from,
                         .latest = latest_of(snapshot, *history_of(snapshot, sensor), now)};
  });
}

}  // namespace

MetricValues Metrics::collect() const {
  const storage::CommitStats commits = context_.database.commit_stats();
  MetricValues values{.warnings = warnings_.current(),
                      .open_connections = open_connections_,
                      .commits = commits.succeeded,
                      .failed_commits = commits.failed,
                      .disk = disk_use_of(context_.database.location())};
  for (int status = 0; status < std::ssize(responses_by_status_); ++status) {
    if (const std::uint64_t count = responses_by_status_.at(status); count > 0)
      values.responses_by_status[status] = count;
  }
  if (const auto backups = backups_.folder().list(); !backups.empty())
    values.last_backup_at = backups.front().created_at;
  values.sensors = storage::survey(
      context_.database, [&](const storage::Snapshot& snapshot) { return sensors_in_use(snapshot, context_.now()); });
  return values;
}

}  // namespace dewline::service
