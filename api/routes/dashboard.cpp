// The dashboard's files, which the build bundles from api/web. They hold no data, so they need no token.
#include <algorithm>
#include <functional>

#include "api/routes/table.hpp"
#include "core/base/embedded_file.hpp"
#include "core/base/text.hpp"

namespace dewline::api {

std::span<const EmbeddedFile> dashboard_files();  // see CMakeLists.txt

namespace {

constexpr std::string_view security_policy =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

std::string content_type_of(std::string_view name) {
  if (name.ends_with(".html")) return "text/html; charset=utf-8";
  if (name.ends_with(".css")) return "text/css; charset=utf-8";
  return name.ends_with(".js") ? "text/javascript; charset=utf-8" : "image/svg+xml";
}

// A browser keeps the file but asks each time whether it has changed, so that an upgrade shows at once.
Result<Response> serve(std::string_view name, const Request& request) {
  const auto files = dashboard_files();
  const auto file = std::ranges::find(files, name, &EmbeddedFile::name);
  if (file == files.end()) return problem(404, "The dashboard has no such file.");
  const std::string tag = fmt::format("\"{:x}\"", std::hash<std::string_view>{}(file->content));
  Response response{.headers = {{"ETag", "W/" + tag},  // weak, since the body may be compressed
                                {"Cache-Control", "no-cache"},
                                {"Content-Security-Policy", std::string{security_policy}},
                                {"Referrer-Policy", "same-origin"}}};
  if (request.header("if-none-match").find(tag) != std::string_view::npos) {
    response.status = 304;
  } else {
    response.content_type = content_type_of(name);
    response.body = file->content;
  }
  return response;
}

Result<Response> get_page(Application& /*app*/, Request& request) { return serve("index.html", request); }

Result<Response> get_asset(Application& /*app*/, Request& request) { return serve(request.path("name"), request); }

}  // namespace

Routes dashboard_routes() {
  return {
      {"GET", "/", Access::open, get_page, with_query},  // mail programs add a query to links
      {"GET", "/assets/{name}", Access::open, get_asset},
  };
}

}  // namespace dewline::api
