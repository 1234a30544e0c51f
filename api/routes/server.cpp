// What the server says about itself.
#include "api/routes/table.hpp"
#include "core/base/embedded_file.hpp"

namespace dewline::api {

std::span<const EmbeddedFile> description_files();  // see CMakeLists.txt

namespace {

Result<Response> get_liveness(Context& /*context*/, Request& /*request*/) {
  return json_response([](json::Writer& out) { out.field("status", "ok").field("version", service::version()); });
}

Result<Response> get_description(Context& /*context*/, Request& /*request*/) {
  return Response{.content_type = "application/yaml", .body = std::string{description_files().front().content}};
}

}  // namespace

Routes server_routes() {
  return {
      {"GET", "/healthz", Access::open, get_liveness, with_query},  // monitors add a query to get past caches
      {"GET", "/openapi.yaml", Access::open, get_description},
  };
}

}  // namespace dewline::api
