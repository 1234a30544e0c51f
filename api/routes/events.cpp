// The live stream of readings and alerts.
#include "api/middleware/authorizer.hpp"
#include "api/routes/table.hpp"
#include "core/base/text.hpp"
#include "service/notify/live_events.hpp"
#include "service/risk/calculator.hpp"

namespace dewline::api {
namespace {

using service::EventType;

Result<EventType> parse_type(std::string_view name) {
  if (name != "reading" && name != "alert") return invalid("It must be reading or alert, not {}.", quote(name));
  return name == "alert" ? EventType::alert : EventType::reading;
}

Result<Response> stream_events(Application& app, Request& request) {
  Parameters& query = request.query;
  const service::StreamOptions options{.type = query.parsed("type", parse_type),
                                       .sensor = query.text("sensor"),
                                       .space = query.text("space"),
                                       .units = service::read_units(query),
                                       .is_still_allowed = [&app, request] { return still_admitted(app, request); }};
  return query.finish()
      .and_then([&] { return app.live_events.open(request.caller, options); })
      .map([](const auto& stream) {
        return Response{.content_type = "text/event-stream",
                        .headers = {{"X-Accel-Buffering", "no"}},  // or nginx would hold the events back
                        .body = "retry: 5000\n\n",
                        .await_piece = [stream](auto deliver) { stream->await(std::move(deliver)); },
                        .heartbeat = ":\n\n"};
      });
}

}  // namespace

Routes event_routes() {
  return {{"GET", "/v1/events", {Access::read, LimitedView::filtered}, stream_events, with_query}};
}

}  // namespace dewline::api
