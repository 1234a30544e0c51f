// For whoever runs the server: its warnings and its backups.
#include <fstream>

#include "api/routes/table.hpp"
#include "core/base/text.hpp"
#include "service/ops/health_monitor.hpp"
#include "service/ops/warnings.hpp"

namespace dewline::api {
namespace {

using service::Backup;
using service::Caretaker;

// Anyone may ask, so the cause is left to /v1/status.
Result<Response> get_readiness(Context& context, Request& /*request*/) {
  if (!context.caretaker->can_write()) {
    return fail(ErrorKind::unavailable, "The database cannot be written. /v1/status and the log say why.");
  }
  return json_response([](json::Writer& out) { out.field("status", "ok"); });
}

Result<Response> get_status(Context& context, Request& /*request*/) {
  Caretaker& caretaker = *context.caretaker;
  const bool is_ready = caretaker.can_write();
  caretaker.update_warnings();
  const auto disk = caretaker.disk_use();
  return json_response([&](json::Writer& out) {
    out.field("version", service::version()).field("started_at", caretaker.started_at()).field("ready", is_ready);
    out.field("database_bytes", disk ? std::optional{disk->database_bytes} : std::nullopt);
    out.field("disk_free_bytes", disk ? std::optional{disk->free_bytes} : std::nullopt);
    out.key("warnings").objects(service::warnings::current(), [&](const auto& warning) {
      out.field("kind", name_of(warning.first)).field("detail", warning.second);
    });
  });
}

void write_backup(json::Writer& out, const Backup& backup) {
  out.field("name", backup.name()).field("kind", name_of(backup.kind)).field("created_at", backup.created_at);
  out.field("size_bytes", backup.size_bytes).field("has_damage", backup.has_damage);
}

Result<Response> list_backups(Context& context, Request& /*request*/) {
  const service::BackupFolder& folder = context.caretaker->backups();
  if (const auto checked = service::check_is_file(folder.database()); !checked) return pass_on(checked);
  return json_response([&](json::Writer& out) {
    out.field("folder", folder.path().string()).field("shares_disk", folder.shares_disk_with_database());
    out.field("interval_s", folder.settings().every);
    out.field("keep", folder.settings().keep).field("keep_months", folder.settings().keep_months);
    out.key("backups").objects(folder.list(), [&](const Backup& backup) { write_backup(out, backup); });
  });
}

Result<Response> post_backup(Context& context, Request& /*request*/) {
  return context.caretaker->back_up(Backup::Kind::manual).map([](const Backup& backup) {
    return created_at(json_response([&](json::Writer& out) { write_backup(out, backup); }),
                      "/v1/backups/" + backup.name());
  });
}

Result<Response> download(const std::filesystem::path& path) {
  const auto file = std::make_shared<std::ifstream>(path, std::ios::binary);
  if (!*file) return fail(ErrorKind::unavailable, "Cannot open {}. Check who owns it.", path.string());
  const auto next_piece = [file]() -> Result<std::string> {
    std::string piece(256 * kibibyte, '\0');
    piece.resize(static_cast<std::size_t>(file->read(piece.data(), std::ssize(piece)).gcount()));
    if (file->bad()) return fail(ErrorKind::unavailable, "A backup cannot be read. Check its disk.");
    return piece;
  };
  return Response{.content_type = "application/vnd.sqlite3",
                  .headers = {save_as(path.filename().string())},
                  .make_piece = next_piece};
}

// The name is only compared, never made into a path.
Result<Response> get_backup(Context& context, Request& request) {
  const service::BackupFolder& folder = context.caretaker->backups();
  const std::string_view name = request.path("name");
  for (const Backup& backup : folder.list()) {
    if (name == backup.name() || name == "latest") return download(folder.path() / backup.name());
  }
  return not_found("There is no backup {}. /v1/backups lists them.", quote(name));
}

}  // namespace

Routes operation_routes() {
  return {
      {"GET", "/readyz", Access::open, get_readiness, with_query},
      {"GET", "/v1/status", Access::admin, get_status},
      {"GET", "/v1/backups", Access::admin, list_backups},
      {"POST", "/v1/backups", Access::admin, post_backup, no_query, Lane::bulk},
      {"GET", "/v1/backups/{name}", Access::admin, get_backup, no_query, Lane::bulk},
  };
}

}  // namespace dewline::api
