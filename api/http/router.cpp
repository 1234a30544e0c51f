#include "api/http/router.hpp"

#include <algorithm>
#include <thread>

#include "api/http/target.hpp"
#include "api/middleware/audit.hpp"
#include "api/middleware/base_path.hpp"
#include "api/middleware/compression.hpp"
#include "core/base/stop.hpp"
#include "core/base/text.hpp"
#include "service/platform/exceptions.hpp"
#include "service/platform/log.hpp"

namespace dewline::api {
namespace {

std::optional<NamedTexts> match(std::string_view pattern, const std::vector<std::string>& segments) {
  NamedTexts parameters;
  auto segment = segments.begin();
  while (pattern.size() > 1) {
    const std::string_view part = pattern.substr(1, pattern.find('/', 1) - 1);
    pattern.remove_prefix(part.size() + 1);
    if (segment == segments.end()) return std::nullopt;
    if (part == "{path}") {
      parameters.emplace_back("path", join({segment, segments.end()}, "/"));
      return parameters;
    }
    if (part.starts_with('{')) {
      parameters.emplace_back(part.substr(1, part.size() - 2), *segment);
    } else if (part != *segment) {
      return std::nullopt;
    }
    ++segment;
  }
  return segment == segments.end() ? std::optional{parameters} : std::nullopt;
}

Response no_such_route(const std::vector<std::string>& other_methods) {
  if (other_methods.empty()) return problem(404, "There is no such route. /openapi.yaml lists them all.");
  Response response = problem(405, fmt::format("This route takes {}.", join(other_methods, " or ")));
  response.headers.emplace_back("Allow", join(other_methods, ", "));
  return response;
}

// The one place where an exception becomes an answer.
template <class Work>
std::invoke_result_t<Work> guarded(const Work& work) {
  try {
    return work();
  } catch (const std::exception& error) {
    return service::failure_for(error);
  }
}

// Work that only reads is dropped when its token fires, and is not even begun if it has.
template <class Work>
std::invoke_result_t<Work> stoppable(const std::stop_token& stop, const Work& work) {
  const StopScope scope{stop};
  throw_if_stopped();
  return work();
}

bool is_shared(const Route& route) {
  return route.method == "GET" && (route.lane == Lane::query || route.lane == Lane::bulk);
}

// Checking access takes little time, so a stranger's request never joins a queue of long work.
Lane lane_for_access(const Route& route) {
  return route.permission.access == Access::ingest ? Lane::ingest : Lane::lookup;
}

Lane first_lane(const Route& route, const Request& request) {
  if (route.lane == Lane::backlog && !is_backlog(request)) return Lane::ingest;
  return is_shared(route) ? lane_for_access(route) : route.lane;
}

std::array<WorkerPool, 6> start_lanes() {
  const unsigned query_threads = std::clamp(std::thread::hardware_concurrency(), 4U, 8U);
  return {/*ingest*/ WorkerPool{2}, /*backlog*/ WorkerPool{3},           /*lookup*/ WorkerPool{4},
          /*edit*/ WorkerPool{8},   /*query*/ WorkerPool{query_threads}, /*bulk*/ WorkerPool{2}};
}

// Names the route's pattern, never the path or the query, where a user may have put a token.
void log_answer(const Route& route, const std::string& peer, const Response& response, bool was_stopped) {
  const bool loses_data = response.status >= 400 && response.status != 429 && route.permission.access == Access::ingest;
  if (loses_data || (response.status >= 500 && !was_stopped)) {
    log::warning("{} {} from {}: {}", route.method, route.pattern, peer, trim(response.body));
  } else if (route.permission.access >= Access::edit && route.method != "GET") {
    log::info("{} {} from {}: {}", route.method, route.pattern, peer, response.status);
  } else {
    log::debug("{} {} from {}: {}", route.method, route.pattern, peer, response.status);
  }
}

}  // namespace

Router::Router(Application& app, Routes routes, Authentication authentication, TrustedProxies proxies, CorsPolicy cors)
    : app_(app),
      routes_(std::move(routes)),
      proxies_(std::move(proxies)),
      cors_(std::move(cors)),
      authorizer_(app, authentication),
      lanes_(start_lanes()) {}

// One lane hands work to another, so all stop before any goes.
Router::~Router() {
  for (WorkerPool& workers : lanes_) workers.stop();
}

std::variant<const Route*, Response> Router::resolve(Request& request) const {
  request.base_path = base_path_of(app_.public_url());
  proxies_.apply_forwarding(request);
  auto found = find_route(request);
  if (std::holds_alternative<Response>(found) && strip_base_path(request)) found = find_route(request);
  // The dashboard's links are relative, so its address must end with a slash.
  if (std::holds_alternative<Response>(found) && request.target == request.base_path) {
    found = Response{.status = 307, .headers = {{"Location", request.base_path + '/'}}};
  }
  if (auto* answer = std::get_if<Response>(&found)) allow_origin(*answer, cors_.allowed_origin(request));
  return found;
}

std::variant<const Route*, Response> Router::find_route(Request& request) const {
  auto target = parse_target(request.target);
  if (!target) return problem(target.error());
  const std::string_view method = request.method == "HEAD" ? "GET" : std::string_view{request.method};
  std::vector<std::string> other_methods;
  for (const Route& route : routes_) {
    auto parameters = match(route.pattern, target->segments);
    if (!parameters) continue;
    if (route.method != method) {
      other_methods.emplace_back(route.method);
      continue;
    }
    request.path_parameters = std::move(*parameters);
    request.query = std::move(target->query);
    return &route;
  }
  if (method == "OPTIONS" && !other_methods.empty() && cors_.allowed_origin(request)) return preflight(other_methods);
  return no_such_route(other_methods);
}

void Router::screen(const Route& route, std::shared_ptr<Request> request,
                    std::function<void(std::optional<Response>)> refusal) {
  workers_in(lane_for_access(route)).post([this, &route, request = std::move(request), refusal = std::move(refusal)] {
    auto checked = guarded([&]() -> Result<std::optional<Response>> { return authorizer_.check(route, *request); });
    if (!checked) checked = problem(checked.error());
    if (*checked) {
      log_answer(route, request->peer, **checked, /*was_stopped=*/false);
      allow_origin(**checked, cors_.allowed_origin(*request));
    }
    refusal(std::move(*checked));
  });
}

void Router::handle(const Route& route, std::shared_ptr<Request> request, Reply reply) {
  // A deferred answer may come after the router is gone, so this copies what it needs.
  Reply logged_reply = [route, peer = request->peer, origin = cors_.allowed_origin(*request), stop = request->stop,
                        base_path = request->base_path, reply = std::move(reply)](Response response) {
    log_answer(route, peer, response, stop.stop_requested());
    allow_origin(response, origin);
    add_base_path(response, base_path);
    reply(std::move(response));
  };
  const Lane lane = first_lane(route, *request);
  const bool may_be_quick = lane == Lane::ingest && request->body.size() <= small_body_bytes &&
                            std::holds_alternative<DeferredHandler>(route.handler);
  const bool is_quick = may_be_quick && authorizer_.admits_from_cache(route, *request);
  auto work = [this, &route, request = std::move(request), reply = std::move(logged_reply), may_be_quick, is_quick] {
    const auto begun = guarded([&]() -> Result<> {
      // Many requests queue up when a token leaves the cache, and the first puts it back for the others.
      const bool is_admitted = is_quick || (may_be_quick && authorizer_.admits_from_cache(route, *request));
      auto refusal = is_admitted ? std::nullopt : authorizer_.check(route, *request);
      if (!refusal && is_audited(route)) request->caller.action = action_of(*request);
      if (!refusal) return run(route, request, reply);
      reply(std::move(*refusal));
      return {};
    });
    if (!begun) reply(problem(begun.error()));
  };
  is_quick ? work() : workers_in(lane).post(std::move(work));
}

Result<> Router::run(const Route& route, const std::shared_ptr<Request>& request, const Reply& reply) {
  if (auto checked = route.takes_query ? Result<>{} : request->query.finish(); !checked) return checked;
  if (route.permission.access != Access::ingest) request->query.set_zone(app_.time_zone());
  if (const auto* deferred = std::get_if<DeferredHandler>(&route.handler)) return (*deferred)(app_, *request, reply);
  const Reply send = [this, &route, request, reply](Response response) {
    auto ready = guarded([&]() -> Result<Response> { return ready_to_send(route, *request, std::move(response)); });
    reply(ready ? std::move(*ready) : problem(ready.error()));
  };
  if (is_shared(route)) {
    const auto work = [this, &route](Request& for_all) {
      for_all.query.set_zone(app_.time_zone());  // one who came later may have just changed it
      return respond(route, for_all);
    };
    shared_answers_.ask(workers_in(route.lane), work, request, send);
  } else {
    send(respond(route, *request));
  }
  return {};
}

Response Router::respond(const Route& route, Request& request) {
  const auto call = [&] { return std::get<Handler>(route.handler)(app_, request); };
  auto response = guarded([&] { return route.method == "GET" ? stoppable(request.stop, call) : call(); });
  return response ? std::move(*response) : problem(response.error());
}

// Compresses it, and has a stream's pieces made on the route's workers.
Response Router::ready_to_send(const Route& route, const Request& request, Response response) {
  compress_if_wanted(request, response);
  if (!response.make_piece) return response;
  const auto make_piece = std::make_shared<Response::MakePiece>(std::exchange(response.make_piece, {}));
  response.await_piece = [this, &route, make_piece,
                          stop = request.stop](std::function<void(Result<std::string>)> deliver) {
    workers_in(route.lane).post([make_piece, stop, deliver = std::move(deliver)] {
      deliver(guarded([&] { return stoppable(stop, *make_piece); }));
    });
  };
  return response;
}

}  // namespace dewline::api
