// Logger files.
#include "service/transfer/imports.hpp"

#include "api/routes/table.hpp"
#include "core/base/name.hpp"
#include "core/base/stop.hpp"
#include "core/base/text.hpp"
#include "core/logger/limits.hpp"
#include "service/risk/calculator.hpp"

namespace dewline::api {
namespace {

Response render(const service::ImportOutcome& outcome) {
  if (!outcome.is_new()) return ok(outcome);
  return created_at(ok(outcome), fmt::format("/v1/imports/{}", outcome.id.value_or(0)));
}

// The caller reads its own parameters first.
Result<service::ImportRequest> read_import(Request& request) {
  const auto options = service::read_file_options(request.query);
  const std::string name = request.query.parsed("file", parse_name).value_or("");
  if (const auto checked = request.query.finish(); !checked) return pass_on(checked);
  if (to_lower(request.header("content-type")).starts_with("multipart/")) {
    return invalid("Send the file itself as the body, not a form. With curl, use --data-binary @FILE.");
  }
  const auto open = [name, &request] { return service::LoggerFile{name, request.upload}; };
  const auto give_up_if_stopped = [&request](double /*fraction*/) {
    if (request.stop.stop_requested()) throw Stopped{};
  };
  return service::ImportRequest{.files = {open}, .options = options, .show_progress = give_up_if_stopped};
}

Result<Response> post_import(Application& app, Request& request) {
  const bool dry_run = request.query.flag("dry_run");
  const bool remembers = request.query.flag("remember");
  auto asked = read_import(request);
  if (!asked) return pass_on(asked);
  asked->remembers = remembers;
  const auto outcomes = dry_run ? app.imports.preview(request.caller, *asked) : app.imports.add(request.caller, *asked);
  return outcomes.map([](const auto& all) { return render(all.front()); });
}

Result<Response> post_preview(Application& app, Request& request) {
  const bool may_recall = request.query.flag("recall");
  const psychro::UnitSystem units = service::read_units(request.query);
  return read_import(request)
      .and_then(
          [&](const service::ImportRequest& asked) { return app.imports.review(request.caller, asked, may_recall); })
      .map([&](const service::FileReview& review) { return ok(service::json_of(review, units)); });
}

Result<Response> list_layouts(Application& app, Request& /*request*/) {
  return ok({{"layouts", app.imports.layouts()}});
}

Result<Response> delete_layout(Application& app, Request& request) {
  return app.imports.forget_layout(request.caller, request.path("id")).map(no_content);
}

Result<Response> list_imports(Application& app, Request& request) {
  const auto limit = static_cast<std::size_t>(request.query.integer("limit", 1, INT32_MAX).value_or(INT32_MAX));
  const std::int64_t before_id = request.query.integer("before", 1, INT64_MAX).value_or(INT64_MAX);
  return request.query.finish().map([&] {
    return Response{.content_type = "application/json", .body = json_text_of(app.imports.list(limit, before_id))};
  });
}

Result<Response> get_import(Application& app, Request& request) { return app.imports.find(request.path("id")).map(ok); }

Result<Response> delete_import(Application& app, Request& request) {
  return app.imports.undo(request.caller, request.path("id")).map(no_content);
}

}  // namespace

Routes import_routes() {
  const auto taking_a_file = [](std::string_view path, Handler handler) {
    return Route{.method = "POST",
                 .pattern = path,
                 .permission = Access::edit,
                 .handler = handler,
                 .takes_query = with_query,
                 .lane = Lane::bulk,
                 .max_body_bytes = logger::max_file_bytes,
                 .takes_file = true};
  };
  return {
      taking_a_file("/v1/imports", post_import),
      taking_a_file("/v1/import-previews", post_preview),
      {"GET", "/v1/imports", Access::read, list_imports, with_query},
      {"GET", "/v1/imports/{id}", Access::read, get_import},
      {.method = "DELETE",
       .pattern = "/v1/imports/{id}",
       .permission = Access::admin,
       .handler = delete_import,
       .lane = Lane::query},
      {"GET", "/v1/file-layouts", Access::read, list_layouts},
      {"DELETE", "/v1/file-layouts/{id}", Access::edit, delete_layout},
  };
}

}  // namespace dewline::api
