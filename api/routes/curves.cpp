// The background of a psychrometric chart, so that no client has to repeat the science.
#include "api/routes/inputs.hpp"
#include "api/routes/table.hpp"
#include "core/psychro/moist_air.hpp"
#include "core/psychro/saturation.hpp"
#include "core/psychro/unit_system.hpp"
#include "core/risk/isopleth.hpp"

namespace dewline::api {
namespace {

constexpr int coldest_c = -45;
constexpr int warmest_c = 60;

void write_point(json::Writer& out, Celsius air, psychro::UnitSystem units) {
  const double saturated_g_m3 = psychro::absolute_humidity_g_m3(air, psychro::vapor_pressure(air, PercentRh{100}));
  psychro::write_field(out, "temperature_c", {air.value, 1}, units);
  psychro::write_field(out, "saturation_humidity_g_m3", {saturated_g_m3, 3}, units);
  psychro::write_field(out, "isopleth_rh_pct", {risk::lowest_isopleth_pct(air, risk::Substrate::organic), 2}, units);
}

Result<Response> get_curves(Context& /*context*/, Request& request) {
  const auto units = read_units(request.query);
  if (auto checked = request.query.finish(); !checked) return pass_on(checked);
  return json_response([&](json::Writer& out) {
    out.key("points").array([&] {
      for (int degrees = coldest_c; degrees <= warmest_c; ++degrees) {
        out.object([&] { write_point(out, Celsius{static_cast<double>(degrees)}, units); });
      }
    });
  });
}

}  // namespace

Routes curve_routes() {
  return {{"GET", "/v1/calc/curves", {Access::read, LimitedView::everything}, get_curves, with_query}};
}

}  // namespace dewline::api
