// The published guidelines, and the site's own.
#include "api/routes/lists.hpp"
#include "api/routes/table.hpp"
#include "core/risk/guideline_json.hpp"
#include "service/risk/calculator.hpp"
#include "service/site/guideline_catalog.hpp"

namespace dewline::api {
namespace {

using psychro::UnitSystem;
using risk::Guideline;

// It finishes the query.
Result<Guideline> read_guideline(const Request& request, UnitSystem units) {
  return request.query.finish().and_then([&] { return json::parse(request.body); }).and_then([&](const Json& body) {
    return risk::parse_guideline(body, units);
  });
}

Result<Response> list_guidelines(Application& app, Request& request) {
  const UnitSystem units = service::read_units(request.query);
  const auto render = [&](const Guideline& guideline) { return risk::json_of(guideline, units); };
  return request.query.finish().map([&] {
    const auto listing = app.guideline_catalog.list(request.caller);
    return ok({{"published", array_of(listing.published, render)}, {"own", array_of(listing.own, render)}});
  });
}

Result<Response> get_guideline(Application& app, Request& request) {
  const UnitSystem units = service::read_units(request.query);
  return request.query.finish()
      .and_then([&] { return app.guideline_catalog.get(request.path("name")); })
      .map([&](const Guideline& found) { return ok(risk::json_of(found, units)); });
}

Result<Response> post_guideline(Application& app, Request& request) {
  const UnitSystem units = service::read_units(request.query);
  return read_guideline(request, units)
      .and_then([&](const Guideline& asked) { return app.guideline_catalog.add(request.caller, asked, units); })
      .map([&](const Guideline& made) {
        return created_at(ok(risk::json_of(made, units)), "/v1/guidelines/" + made.name);
      });
}

Result<Response> put_guideline(Application& app, Request& request) {
  const UnitSystem units = service::read_units(request.query);
  return read_guideline(request, units)
      .and_then([&](const Guideline& asked) {
        return app.guideline_catalog.replace(request.caller, request.path("name"), asked, units);
      })
      .map([&](const Guideline& saved) { return ok(risk::json_of(saved, units)); });
}

Result<Response> delete_guideline(Application& app, Request& request) {
  return app.guideline_catalog.remove(request.caller, request.path("name")).map(no_content);
}

}  // namespace

Routes guideline_routes() {
  return {
      {"GET", "/v1/guidelines", {Access::read, LimitedView::filtered}, list_guidelines, with_query},
      {"POST", "/v1/guidelines", Access::edit, post_guideline, with_query},
      {"GET", "/v1/guidelines/{name}", Access::read, get_guideline, with_query},
      {"PUT", "/v1/guidelines/{name}", Access::edit, put_guideline, with_query},
      {"DELETE", "/v1/guidelines/{name}", Access::admin, delete_guideline},
  };
}

}  // namespace dewline::api
