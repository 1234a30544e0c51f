#include "service/risk/calculator.hpp"

#include "api/routes/table.hpp"

namespace dewline::api {
namespace {

Result<Response> get_calculation(Application& /*app*/, Request& request) {
  return service::read_calculator_input(request.query).and_then(psychro::calculate).map(ok);
}

Result<Response> get_table(Application& /*app*/, Request& request) {
  return service::read_table_input(request.query).and_then(psychro::make_table).map(ok);
}

}  // namespace

Routes calculator_routes() {
  return {
      {"GET", "/v1/calc", {Access::read, LimitedView::everything}, get_calculation, with_query},
      {"GET", "/v1/calc/table", {Access::read, LimitedView::everything}, get_table, with_query},
  };
}

}  // namespace dewline::api
