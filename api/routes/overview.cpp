// Everything at a glance, worst first.
#include <tuple>

#include "api/routes/records.hpp"
#include "api/routes/table.hpp"
#include "service/risk/level_finder.hpp"
#include "service/series/periods.hpp"
#include "service/series/sensor_history.hpp"
#include "service/series/space_history.hpp"
#include "service/site/sensors.hpp"
#include "service/site/spaces.hpp"

namespace dewline::api {
namespace {

using psychro::UnitSystem;
using service::Levels;
using service::SensorState;
using storage::Snapshot;

struct SensorRow {
  storage::Sensor sensor;
  SensorState state;
  std::optional<Time> last_seen;
  std::optional<storage::Placement> home;
  Levels levels;
};

struct SpaceRow {
  storage::Space space;
  Levels levels;
};

// Lowest first: the worst level, and then the most parts at risk.
auto urgency(const Levels& levels) {
  return std::pair{-static_cast<int>(levels.worst()), -std::ranges::count(levels.parts, risk::Level::risk)};
}

std::optional<std::string> id_of(const Snapshot& snapshot, std::optional<storage::SpaceKey> space) {
  return space ? std::optional{storage::spaces::find(snapshot, *space).value().id} : std::nullopt;
}

std::vector<SensorRow> sensor_rows(const Snapshot& snapshot, service::LevelFinder& levels, Time now) {
  std::vector<SensorRow> rows;
  for (const storage::Sensor& sensor : storage::sensors::all(snapshot)) {
    const auto contact = service::contact_with(snapshot, sensor);
    rows.push_back({.sensor = sensor,
                    .state = service::state_of(sensor, contact, now),
                    .last_seen = contact ? std::optional{contact->last_seen} : std::nullopt,
                    .home = service::home_of(snapshot, sensor.key, service::moment(now)),
                    .levels = levels.own(service::subject_for(snapshot, sensor))});
  }
  // The weather, and a sensor out of use, are no threat to a collection.
  std::ranges::sort(rows, {}, [](const SensorRow& row) {
    const bool outdoors = row.home && row.home->role == storage::Placement::Role::outdoor;
    return std::tuple{row.sensor.retired, outdoors, urgency(row.levels), row.sensor.id};
  });
  return rows;
}

std::vector<SpaceRow> space_rows(const Snapshot& snapshot, const service::Caller& caller, service::LevelFinder& tree) {
  std::vector<SpaceRow> rows;
  for (storage::Space& space : storage::spaces::all(snapshot)) {
    if (!caller.sees(space.id)) continue;
    const Levels levels = tree.of(space);
    if (!caller.sees(id_of(snapshot, space.parent))) space.parent.reset();
    rows.push_back({std::move(space), levels});
  }
  std::ranges::sort(rows, {}, [](const SpaceRow& row) { return std::pair{urgency(row.levels), row.space.id}; });
  return rows;
}

// The worst state of the sensors in use in the space and in those within it.
std::optional<SensorState> state_of(const Snapshot& snapshot, storage::SpaceKey space,
                                    const std::vector<SensorRow>& sensors, Time now) {
  std::optional<SensorState> worst;
  for (const auto& placement : storage::placements::in_space(snapshot, space, service::moment(now))) {
    const auto row = std::ranges::find(sensors, placement.sensor, [](const SensorRow& one) { return one.sensor.key; });
    if (row->state != SensorState::retired) worst = std::max(worst, std::optional{row->state});
  }
  for (const storage::Space& child : storage::spaces::children(snapshot, space)) {
    worst = std::max(worst, state_of(snapshot, child.key, sensors, now));
  }
  return worst;
}

void write_sensor(json::Writer& out, const Snapshot& snapshot, const SensorRow& row, UnitSystem units) {
  out.field("id", row.sensor.id).field("name", row.sensor.display_name());
  out.field("space", id_of(snapshot, row.home ? std::optional{row.home->space} : std::nullopt));
  out.field("role", row.home ? std::optional{service::name_of(row.home->role)} : std::nullopt);
  out.field("state", name_of(row.state)).field("last_seen", row.last_seen);
  service::write_fields(out, row.levels);
  write_latest(out, service::latest_of(snapshot, *service::history_of(snapshot, row.sensor)), units);
}

void write_space(json::Writer& out, const Snapshot& snapshot, const SpaceRow& row, std::optional<SensorState> state,
                 UnitSystem units) {
  out.field("id", row.space.id).field("name", row.space.name).field("kind", row.space.kind);
  out.field("parent", id_of(snapshot, row.space.parent)).field("state", state ? name_of(*state) : "no_sensor");
  service::write_fields(out, row.levels);
  write_latest(out, service::latest_of(snapshot, *service::history_of(snapshot, row.space)), units);
}

Result<Response> get_overview(Context& context, Request& request) {
  const TimeRange range = request.query.range();
  const UnitSystem units = read_units(request.query);
  const Time now = context.now();
  return show(context, request, [&](const Snapshot& snapshot) {
    service::LevelFinder levels{context, snapshot, range, now, service::LevelFinder::Lag::allowed};
    auto sensors = sensor_rows(snapshot, levels, now);
    return json_response([&](json::Writer& out) {
      out.field("time", now);
      out.key("spaces").objects(space_rows(snapshot, request.caller, levels), [&](const SpaceRow& row) {
        write_space(out, snapshot, row, state_of(snapshot, row.space.key, sensors, now), units);
      });
      if (request.caller.is_limited()) sensors.clear();
      out.key("sensors").objects(sensors, [&](const SensorRow& row) { write_sensor(out, snapshot, row, units); });
    });
  });
}

}  // namespace

Routes overview_routes() {
  return {
      {"GET", "/v1/overview", {Access::read, LimitedView::filtered}, get_overview, with_query},
  };
}

}  // namespace dewline::api
