// The figures that a monitoring system collects. Counts run from the application's start.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/series/observation.hpp"
#include "service/context.hpp"
#include "service/ops/disk_use.hpp"
#include "service/ops/warnings.hpp"

namespace dewline::service {

class Backups;

struct SensorMetrics {
  std::string id;
  std::string name;
  bool is_silent = false;
  std::optional<series::Observation> latest;
};

struct MetricValues {
  Warnings::Details warnings;
  std::size_t open_connections = 0;
  std::map<int, std::uint64_t> responses_by_status;
  std::uint64_t commits = 0;
  std::uint64_t failed_commits = 0;
  std::optional<DiskUse> disk;
  std::optional<Time> last_backup_at;
  std::vector<SensorMetrics> sensors;  // those that are not retired
};

// Safe to share between threads.
class Metrics {
 public:
  Metrics(Context& context, const Warnings& warnings, const Backups& backups)
      : context_(context), warnings_(warnings), backups_(backups) {}

  void count_response(int http_status) { ++responses_by_status_.at(http_status); }
  void set_open_connections(std::size_t count) { open_connections_ = count; }

  MetricValues collect() const;

 private:
  Context& context_;
  const Warnings& warnings_;
  const Backups& backups_;
  std::atomic<std::size_t> open_connections_ = 0;
  std::array<std::atomic<std::uint64_t>, 600> responses_by_status_{};
};

}  // namespace dewline::service
