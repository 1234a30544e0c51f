// Alerts, and the live stream that tells of them and of readings.
#include "api/middleware/authorizer.hpp"
#include "api/routes/alert_inputs.hpp"
#include "api/routes/table.hpp"
#include "service/alerts/lifecycle.hpp"
#include "service/notify/live_events.hpp"

namespace dewline::api {
namespace {

using alert::State;
using service::Topic;

alert::Presentation read_reader(Parameters& query) { return {read_units(query), read_time_zone(query)}; }

Result<std::pair<State, State>> parse_states(std::string_view name) {
  if (name == "unresolved") return std::pair{State::open, State::acknowledged};
  for (const State state : {State::open, State::acknowledged, State::resolved}) {
    if (name == name_of(state)) return std::pair{state, state};
  }
  return invalid("It must be open, acknowledged, resolved or unresolved, not {}.", quote(name));
}

std::vector<alert::Alert> alerts_for(const service::Caller& caller, const storage::Snapshot& snapshot,
                                     const storage::alerts::Filter& filter, std::size_t limit) {
  if (!caller.is_limited()) return storage::alerts::newest_first(snapshot, filter, limit);
  std::vector<alert::Alert> seen;
  for (const alert::Alert& one : storage::alerts::newest_first(snapshot, filter)) {
    if (seen.size() < limit && caller.sees(one.space))
      seen.push_back(service::alerts::for_limited_viewer(snapshot, one));
  }
  return seen;
}

Result<Response> list_alerts(Context& context, Request& request) {
  Parameters& query = request.query;
  const auto [lowest, highest] = query.parsed("state", parse_states).value_or(std::pair{State::open, State::resolved});
  const Page page{query};
  const alert::Presentation presentation = read_reader(query);
  storage::alerts::Filter filter{.lowest_state = lowest,
                                 .highest_state = highest,
                                 .kind = query.parsed("kind", alert::parse_kind),
                                 .unresolved_in = query.range(),
                                 .before = page.before()};
  const auto sensor = query.text("sensor");
  const auto space = query.text("space");
  return show(context, request, [&](const storage::Snapshot& snapshot) {
    return Named::find(snapshot, sensor, space).map([&](const Named& named) {
      filter.sensor = named.keys().sensor;
      filter.space = named.keys().space;
      auto alerts = alerts_for(request.caller, snapshot, filter, page.rows_to_read());
      const auto next = page.cut(alerts, request);
      return json_response([&](json::Writer& out) {
        out.key("alerts").objects(alerts, [&](const alert::Alert& one) { write_fields(out, one, presentation); });
        out.field("next", next);
      });
    });
  });
}

Result<Response> show_alert(Context& context, const Request& request, const alert::Presentation& presentation) {
  return show(context, request, [&](const storage::Snapshot& snapshot) -> Result<Response> {
    auto alert = storage::alerts::find(snapshot, numeric_id(request));
    if (!alert || !request.caller.sees(alert->space)) return no_such("alert", request);
    if (request.caller.is_limited()) alert = service::alerts::for_limited_viewer(snapshot, *alert);
    return json_response([&](json::Writer& out) {
      write_fields(out, *alert, presentation);
      out.key("history").objects(storage::alerts::history_of(snapshot, alert->id), [&](const auto& event) {
        out.field("time", event.time).field("event", name_of(event.event)).field("note", event.note);
      });
    });
  });
}

Result<Response> get_alert(Context& context, Request& request) {
  return show_alert(context, request, read_reader(request.query));
}

std::optional<Time> read_snooze(json::Fields& fields, const TimeZone& zone, Time now) {
  constexpr Seconds longest = std::chrono::days{366};
  const auto until = fields.time("until", zone);
  const auto duration = fields.seconds("duration_s", Seconds{1}, longest);
  if (until.has_value() == duration.has_value()) fields.refuse("until", "Give either it or duration_s.");
  if (until && (*until <= now || *until > now + longest)) fields.refuse("until", "It must be within the coming year.");
  return duration ? now + *duration : until;
}

Result<Response> acknowledge_or_snooze(Context& context, Request& request) {
  const alert::Presentation presentation = read_reader(request.query);
  const auto body = json::Document::parse(request.body.empty() ? "{}" : request.body);
  if (!body) return pass_on(body);
  json::Fields fields{body->root()};
  const auto until =
      request.pattern.ends_with("/snooze") ? read_snooze(fields, presentation.zone, context.now()) : std::nullopt;
  const auto note = fields.text("note");
  return request.query.finish()
      .and_then([&] { return fields.finish(); })
      .and_then([&] { return service::alerts::acknowledge(context, numeric_id(request), until, note); })
      .and_then([&] { return show_alert(context, request, presentation); });
}

Result<Topic::Type> parse_type(std::string_view name) {
  if (name != "reading" && name != "alert") return invalid("It must be reading or alert, not {}.", quote(name));
  return name == "alert" ? Topic::Type::alert : Topic::Type::reading;
}

Result<Response> stream_events(Application& app, Request& request) {
  Context& context = app.context;
  const auto type = request.query.parsed("type", parse_type);
  const auto sensor = request.query.text("sensor");
  const auto space = request.query.text("space");
  const auto units = read_units(request.query);
  const auto named = request.query.finish().and_then([&] {
    return context.database.read(
        [&](const storage::Snapshot& snapshot) { return Named::find(snapshot, sensor, space); });
  });
  if (!named) return pass_on(named);
  const auto events = context.live_events.lock();
  if (!events) return fail(ErrorKind::unavailable, "The live stream is not running.");
  const auto wants = [type, only = *named, caller = request.caller](const Topic& topic) {
    // A reading is a sensor's, and a late one may be from where it stood before.
    if (caller.is_limited() &&
        (topic.type != Topic::Type::alert || topic.spaces.empty() || !caller.sees(topic.spaces[0])))
      return false;
    return (!type || type == topic.type) && (!only.sensor || topic.sensor == only.sensor->id) &&
           (!only.space || std::ranges::count(topic.spaces, only.space->id) > 0);
  };
  const auto is_still_allowed = [&app, request] { return still_admitted(app, request); };
  return events->open({units, type != Topic::Type::alert, wants, is_still_allowed, request.caller.is_limited()})
      .map([](const auto& stream) {
        return Response{.content_type = "text/event-stream",
                        .headers = {{"X-Accel-Buffering", "no"}},  // or nginx would hold the events back
                        .body = "retry: 5000\n\n",
                        .await_piece = [stream](auto deliver) { stream->await(std::move(deliver)); },
                        .heartbeat = ":\n\n"};
      });
}

}  // namespace

Routes alert_routes() {
  return {
      {"GET", "/v1/alerts", {Access::read, LimitedView::filtered}, list_alerts, with_query},
      {"GET", "/v1/alerts/{id}", {Access::read, LimitedView::filtered}, get_alert, with_query},
      {"POST", "/v1/alerts/{id}/acknowledge", Access::edit, acknowledge_or_snooze, with_query},
      {"POST", "/v1/alerts/{id}/snooze", Access::edit, acknowledge_or_snooze, with_query},
      {"GET", "/v1/events", {Access::read, LimitedView::filtered}, stream_events, with_query},
  };
}

}  // namespace dewline::api
