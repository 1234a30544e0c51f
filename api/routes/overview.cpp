// Every space and sensor at a glance, worst first.
#include "service/site/overview.hpp"

#include "api/routes/latest.hpp"
#include "api/routes/lists.hpp"
#include "api/routes/table.hpp"
#include "core/risk/share.hpp"
#include "service/risk/calculator.hpp"

namespace dewline::api {
namespace {

using psychro::UnitSystem;
using service::Overview;

double coverage_pct_of(const service::Levels& levels) {
  return levels.coverage ? risk::rounded_share(levels.coverage->period_pct) : 0;
}

Json space_json(const Overview::SpaceRow& row, UnitSystem units) {
  return {{"id", row.id},
          {"name", row.name},
          {"kind", row.kind},
          {"parent", row.parent_id},
          {"state", row.state ? name_of(*row.state) : "no_sensor"},
          {"leak", row.has_leak},
          {"drift", row.has_drift},
          {"level", name_of(row.level)},
          {"partial", row.level != risk::Level::risk && row.levels.is_partial()},
          {"period_coverage_pct", coverage_pct_of(row.levels)},
          {"levels", row.levels},
          {"not_counted", row.levels.not_counted()},
          {"levels_outdated", row.levels.freshness != service::Freshness::current},
          {"levels_status", name_of(row.levels.freshness)},
          {"latest", json_of_latest(row.latest, units)}};
}

Json sensor_json(const Overview::SensorRow& row, UnitSystem units) {
  return {{"id", row.id},
          {"name", row.name},
          {"space", row.space_id},
          {"role", row.role ? Json(service::name_of(*row.role)) : Json()},
          {"state", name_of(row.state)},
          {"last_seen", row.last_seen},
          {"leak", row.has_leak},
          {"drift", row.has_drift},
          {"level", name_of(row.level)},
          {"partial", row.level != risk::Level::risk && row.levels.is_partial()},
          {"period_coverage_pct", coverage_pct_of(row.levels)},
          {"levels", row.levels},
          {"not_counted", row.levels.not_counted()},
          {"levels_outdated", row.levels.freshness != service::Freshness::current},
          {"levels_status", name_of(row.levels.freshness)},
          {"latest", json_of_latest(row.latest, units)}};
}

Result<Response> get_overview(Application& app, Request& request) {
  const TimeRange range = request.query.range();
  const UnitSystem units = service::read_units(request.query);
  return request.query.finish().map([&] {
    const Overview::Listing listing = app.overview.list(request.caller, range);
    return ok({{"time", listing.time},
               {"spaces", array_of(listing.spaces, space_json, units)},
               {"sensors", array_of(listing.sensors, sensor_json, units)}});
  });
}

}  // namespace

Routes overview_routes() {
  return {
      {"GET", "/v1/overview", {Access::read, LimitedView::filtered}, get_overview, with_query, Lane::query},
  };
}

}  // namespace dewline::api
