// What every part of the service is handed.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/base/time_zone.hpp"
#include "core/sensor/reading.hpp"
#include "service/platform/signal.hpp"
#include "storage/db/database.hpp"
#include "storage/site/sensors.hpp"

namespace dewline::service {

std::string_view version();
Time system_time();

struct BackupSettings {
  std::string folder;                                   // if empty, beside the database
  std::optional<Seconds> every = std::chrono::days{1};  // if empty, none is scheduled
  std::size_t keep = 7;                                 // of each kind
  std::size_t keep_months = 3;                          // besides those, the first scheduled one of so many months
};

struct Settings {
  TimeZone time_zone;      // the site's: where days begin, and how times are shown to people
  std::string public_url;  // how others reach this server, with no final slash
  std::string thingpark_key;
  std::chrono::days keep_uplinks_for{400};
  std::size_t max_sensors = 10'000;
  BackupSettings backups;
  bool demo = false;  // the database is a throwaway one, with a simulated museum
};

struct Context {
  storage::Database& database;
  Settings settings;
  std::function<Time()> now = system_time;
  bool has_peers = false;  // other servers may share the database

  // Uplinks or posted readings, as measured, once they are on disk. Never imports or a second decoding.
  // Listeners run on the writer's thread: see `Transaction::after_commit`.
  Signal<const storage::Sensor&, std::span<const Reading>> readings_arrived;
};

}  // namespace dewline::service
