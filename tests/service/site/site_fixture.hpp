// An application with short ways to give it spaces, sensors and readings.
#pragma once

#include <catch2/catch.hpp>
#include <string>

#include "service/site/placements.hpp"
#include "service/site/sensors.hpp"
#include "service/site/spaces.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/sources.hpp"
#include "tests/service/scratch_application.hpp"

namespace dewline::test {

template <class T>
std::string error_of(const Result<T>& result) {
  return result ? "accepted" : result.error().message;
}

struct SiteFixture : ScratchApplication {
  void add_space(const std::string& id, const std::optional<std::string>& parent_id = {}) {
    REQUIRE(app.spaces.add(admin, {.id = id, .settings = {.parent_id = parent_id}}));
  }

  // With two days of steady, hourly readings up to now.
  void add_sensor(const std::string& id, double rh_pct = 50) {
    const storage::SensorKey key = app.sensors.add(admin, {.id = id}).value().sensor.key;
    Measurements values;
    values.set(Quantity::temperature, 20);
    values.set(Quantity::rh, rh_pct);
    std::vector<Reading> readings;
    for (int hours = 48; hours >= 0; --hours) readings.push_back({now - std::chrono::hours{hours}, values});
    REQUIRE(database->write([&](storage::Transaction& tx) {
      storage::readings::add(tx, storage::sources::live(tx, key, storage::SourceKind::uplinks, now), readings);
      return Result<>{};
    }));
  }

  static service::PeriodChange period(Time from, std::optional<Time> to = {}) {
    return {.from = GivenTime{from}, .to = to ? std::optional{GivenTime{*to}} : std::nullopt};
  }

  service::PlacementDetails place(const std::string& sensor_id, std::string_view space_id, Time from,
                                  std::optional<Time> to = {}) {
    return app.placements.add(admin, space_id, {.sensor_id = sensor_id, .settings = {.period = period(from, to)}})
        .value();
  }

  static service::Caller viewer_of(const std::string& space_id) {
    return {.role = service::Caller::Role::viewer, .only_spaces = std::set{space_id}};
  }
};

}  // namespace dewline::test
