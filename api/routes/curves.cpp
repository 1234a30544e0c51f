// The background of a psychrometric chart, so that no client has to repeat the science.
#include "api/routes/table.hpp"
#include "core/psychro/json_member.hpp"
#include "service/risk/calculator.hpp"

namespace dewline::api {
namespace {

Json json_of(const service::CurvePoint& point, psychro::UnitSystem units) {
  return {psychro::json_member("temperature_c", {point.temperature.value, 1}, units),
          psychro::json_member("saturation_humidity_g_m3", {point.saturation_humidity_g_m3, 3}, units),
          psychro::json_member("isopleth_rh_pct", {point.isopleth_rh_pct, 2}, units)};
}

Result<Response> get_curves(Application& /*app*/, Request& request) {
  const auto units = service::read_units(request.query);
  return request.query.finish().map([&] {
    Json points = Json::array();
    for (const service::CurvePoint& point : service::chart_curves()) points.push_back(json_of(point, units));
    return ok({{"points", points}});
  });
}

}  // namespace

Routes curve_routes() {
  return {{"GET", "/v1/calc/curves", {Access::read, LimitedView::everything}, get_curves, with_query}};
}

}  // namespace dewline::api
