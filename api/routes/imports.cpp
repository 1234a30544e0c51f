// Logger files.
#include "service/transfer/imports.hpp"

#include "api/routes/table.hpp"
#include "core/base/name.hpp"
#include "core/logger/limits.hpp"

namespace dewline::api {
namespace {

Result<Response> post_import(Context& context, Request& request) {
  const auto options = service::read_file_options(request.query);
  const std::string name = request.query.parsed("file", parse_name).value_or("");
  const bool dry_run = request.query.flag("dry_run");
  if (const auto checked = request.query.finish(); !checked) return pass_on(checked);
  if (to_lower(request.header("content-type")).starts_with("multipart/")) {
    return invalid("Send the file itself as the body, not a form. With curl, use --data-binary @FILE.");
  }
  const auto open = [&] { return service::LoggerFile{name, request.upload}; };
  const auto outcomes = service::import_files(context, {open}, options, dry_run);
  if (!outcomes) return pass_on(outcomes);
  const service::ImportOutcome& outcome = outcomes->front();
  Response response = json_response([&](json::Writer& out) { write_fields(out, outcome); });
  if (!outcome.key || outcome.is_repeat) return response;
  return created_at(std::move(response), fmt::format("/v1/imports/{}", static_cast<std::int64_t>(*outcome.key)));
}

Result<Response> list_imports(Context& context, Request& /*request*/) {
  return json_response([&](json::Writer& out) {
    out.key("imports").objects(service::list_imports(context), [&](const auto& entry) { write_fields(out, entry); });
  });
}

Result<Response> get_import(Context& context, Request& request) {
  return service::find_import(context, request.path("id")).map([](const service::ImportEntry& entry) {
    return json_response([&](json::Writer& out) { write_fields(out, entry); });
  });
}

Result<Response> delete_import(Context& context, Request& request) {
  return service::undo_import(context, request.path("id")).map(no_content);
}

}  // namespace

Routes import_routes() {
  return {
      {.method = "POST",
       .pattern = "/v1/imports",
       .permission = Access::edit,
       .handler = post_import,
       .takes_query = with_query,
       .lane = Lane::bulk,
       .max_body_bytes = logger::max_file_bytes,
       .takes_file = true},
      {"GET", "/v1/imports", Access::read, list_imports},
      {"GET", "/v1/imports/{id}", Access::read, get_import},
      {"DELETE", "/v1/imports/{id}", Access::admin, delete_import},
  };
}

}  // namespace dewline::api
