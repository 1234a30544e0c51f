// The one URL for every network server.
#include "api/routes/table.hpp"
#include "core/uplink/parse.hpp"
#include "core/uplink/redact.hpp"
#include "core/uplink/thingpark_token.hpp"
#include "service/ingest/ingest.hpp"
#include "storage/db/installation.hpp"

namespace dewline::api {
namespace {

using NoticeKind = storage::Notice::Kind;

bool has_other_proof(const Context& context, const Request& request) {
  return uplink::thingpark_token_matches(request.body, request.raw_query(), context.settings.thingpark_key) ||
         uplink::aws_confirmation_token(request.body);
}

// The answer waits for the write, so that the admin can look the body up at once.
void refuse_and_keep(Context& context, const Request& request, const Error& error, const Reply& reply) {
  context.database.write_later(
      [notice = storage::Notice{context.now(), error.message, uplink::redact(request.body)}](storage::Transaction& tx) {
        storage::notices::add(tx, NoticeKind::refused_body, notice);
        return Result<>{};
      },
      [reply, error](const Result<>& /*kept*/) { reply(problem(error)); });
}

// The handshake gets in with no token, so it is taken as that alone, whatever else its body may look like.
Result<std::vector<uplink::Event>> events_in(Request& request) {
  if (auto token = uplink::aws_confirmation_token(request.body)) {
    return std::vector{
        uplink::Event{.kind = uplink::Event::Kind::confirmation, .confirmation_token = std::move(*token)}};
  }
  const auto event_names = request.query.texts("event");
  return uplink::parse({request.body, event_names.empty() ? std::string_view{} : event_names.back()});
}

Result<> post_uplink(Context& context, Request& request, const Reply& reply) {
  auto events = events_in(request);
  if (!events) {
    refuse_and_keep(context, request, events.error(), reply);
    return {};
  }
  context.database.write_later(
      [&context, events = std::move(*events)](storage::Transaction& tx) {
        return service::ingest(context, tx, events).map([](std::size_t /*new_events*/) {});
      },
      // No body, since Helium would send one to the device as a downlink.
      [reply](const Result<>& stored) { reply(stored ? no_content() : problem(stored.error())); });
  return {};
}

Result<Response> get_diagnostics(Context& context, Request& /*request*/) {
  return context.database.read([](const storage::Snapshot& snapshot) {
    return json_response([&](json::Writer& out) {
      const auto write_notices = [&](NoticeKind kind, std::string_view list, std::string_view content) {
        out.key(list).objects(storage::notices::newest_first(snapshot, kind), [&](const storage::Notice& notice) {
          out.field("time", notice.time).field("detail", notice.detail).field(content, notice.content);
        });
      };
      write_notices(NoticeKind::refused_body, "refused_bodies", "body");
      write_notices(NoticeKind::aws_confirmation, "aws_confirmations", "token");
    });
  });
}

Route webhook(std::string_view pattern) {
  return {.method = "POST",
          .pattern = pattern,
          .permission = Access::ingest,
          .handler = post_uplink,
          .takes_query = true,
          .lane = Lane::ingest,
          .max_body_bytes = mebibyte,
          .admits_without_token = has_other_proof};
}

}  // namespace

Routes uplink_routes() {
  return {
      webhook("/v1/uplinks"),
      webhook("/v1/uplinks/{path}"),
      {"GET", "/v1/diagnostics", Access::admin, get_diagnostics},
  };
}

}  // namespace dewline::api
