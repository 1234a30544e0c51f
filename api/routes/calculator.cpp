#include "service/risk/calculator.hpp"

#include "api/routes/table.hpp"

namespace dewline::api {
namespace {

constexpr auto to_response = [](const auto& answer) {
  return json_response([&](json::Writer& out) { psychro::write_fields(out, answer); });
};

Result<Response> get_calculation(Context& /*context*/, Request& request) {
  return service::calculate(request.query).map(to_response);
}

Result<Response> get_table(Context& /*context*/, Request& request) {
  return service::make_table(request.query).map(to_response);
}

}  // namespace

Routes calculator_routes() {
  return {
      {"GET", "/v1/calc", {Access::read, LimitedView::everything}, get_calculation, with_query},
      {"GET", "/v1/calc/table", {Access::read, LimitedView::everything}, get_table, with_query},
  };
}

}  // namespace dewline::api
