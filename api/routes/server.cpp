// What the server says about itself.
#include "api/routes/table.hpp"
#include "core/base/embedded_file.hpp"
#include "service/ops/health_monitor.hpp"

namespace dewline::api {

std::span<const EmbeddedFile> description_files();  // see CMakeLists.txt

namespace {

Result<Response> get_liveness(Application& /*app*/, Request& /*request*/) {
  return ok({{"status", "ok"}, {"version", service::version()}});
}

Result<Response> get_readiness(Application& app, Request& /*request*/) {
  return app.health_monitor.check_ready().map([] { return ok({{"status", "ok"}}); });
}

Result<Response> get_status(Application& app, Request& /*request*/) {
  const service::ServerStatus status = app.health_monitor.status();
  Json warnings = Json::array();
  for (const auto& [kind, detail] : status.warnings)
    warnings.push_back({{"kind", service::name_of(kind)}, {"detail", detail}});
  return ok({{"version", service::version()},
             {"started_at", app.started_at()},
             {"ready", status.is_ready},
             {"database_bytes", status.disk ? Json(status.disk->database_bytes) : Json()},
             {"disk_free_bytes", status.disk ? Json(status.disk->free_bytes) : Json()},
             {"warnings", warnings}});
}

Result<Response> get_description(Application& /*app*/, Request& /*request*/) {
  return Response{.content_type = "application/yaml", .body = std::string{description_files().front().content}};
}

}  // namespace

Routes server_routes() {
  return {
      {"GET", "/healthz", Access::open, get_liveness, with_query},  // monitors add a query to get past caches
      {"GET", "/readyz", Access::open, get_readiness, with_query},
      {"GET", "/v1/status", Access::admin, get_status},
      {"GET", "/openapi.yaml", Access::open, get_description},
  };
}

}  // namespace dewline::api
