// An application with one room, and sensors that have read a steady climate for the 20 days until now.
#pragma once

#include <catch2/catch.hpp>
#include <string>
#include <vector>

#include "service/series/subject_id.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/sources.hpp"
#include "storage/site/sensors.hpp"
#include "storage/site/spaces.hpp"
#include "tests/service/scratch_application.hpp"

namespace dewline::test {

struct StoreRoom : ScratchApplication {
  const service::SubjectId store{service::SubjectKind::space, "store"};

  StoreRoom() {
    write([](storage::Transaction& tx) { storage::spaces::add(tx, {.id = "store", .name = "Store"}); });
  }

  template <class Change>
  void write(Change change) {
    REQUIRE(database->write([&](storage::Transaction& tx) {
      change(tx);
      return Result<>{};
    }));
  }

  service::SubjectId add_sensor(const std::string& id, double t_c, double rh_pct,
                                storage::Placement placement = {.primary = true}) {
    std::vector<Reading> readings;
    for (Time time = now - std::chrono::days{20}; time <= now; time += std::chrono::hours{1}) {
      Reading reading{time};
      reading.values.set(Quantity::temperature, t_c);
      reading.values.set(Quantity::rh, rh_pct);
      readings.push_back(reading);
    }
    write([&](storage::Transaction& tx) {
      placement.sensor = storage::sensors::find_or_create(tx, id, now).key;
      placement.space = storage::spaces::find(tx, "store").value().key;
      storage::placements::add(tx, placement);
      storage::readings::add(tx, storage::sources::live(tx, placement.sensor, storage::SourceKind::posted, now),
                             readings);
    });
    return {service::SubjectKind::sensor, id};
  }
};

}  // namespace dewline::test
