#include "service/notify/deliveries.hpp"

#include "api/http/paging.hpp"
#include "api/routes/enum_names.hpp"
#include "api/routes/lists.hpp"
#include "api/routes/table.hpp"
#include "core/json/null_if_empty.hpp"

namespace dewline::api {
namespace {

using service::Delivery;

constexpr EnumNames<Delivery::State, 4> states{{"waiting", "retrying", "sent", "failed"}};

Json json_of(const Delivery& delivery) {
  const bool is_pending = delivery.state == Delivery::State::waiting || delivery.state == Delivery::State::retrying;
  return {{"id", delivery.id},
          {"state", states.of(delivery.state)},
          {"destination", delivery.destination},
          {"to", json::null_if_empty(delivery.address)},
          {"alert", delivery.alert},
          {"title", delivery.message.title},
          {"attempts", delivery.attempts},
          {"error", delivery.error},
          {"created_at", delivery.created_at},
          {"sent_at", delivery.sent_at},
          {"next_attempt_at", is_pending ? Json(delivery.due_at) : Json()}};
}

Result<Response> list_deliveries(Application& app, Request& request) {
  Parameters& query = request.query;
  const std::size_t limit = read_limit(query, 1000, 10'000);
  const service::DeliveryFilter filter{.state = query.parsed("state", states),
                                       .destination = query.integer("destination", 1, INT64_MAX),
                                       .alert = query.integer("alert", 1, INT64_MAX),
                                       .before = query.integer("before", 1, INT64_MAX).value_or(INT64_MAX)};
  return query.finish().map([&] {
    const auto page = app.deliveries.list(filter, limit);
    Json body = {{"deliveries", array_of(page.items, json_of)}, {"next", nullptr}};
    if (page.next) body["next"] = next_page_url(request, "before", std::to_string(page.items.back().id));
    return ok(std::move(body));
  });
}

Result<Response> retry_delivery(Application& app, Request& request) {
  return app.deliveries.retry(request.caller, request.path("id")).map(no_content);
}

}  // namespace

Routes delivery_routes() {
  return {
      {"GET", "/v1/deliveries", Access::admin, list_deliveries, with_query},
      {"POST", "/v1/deliveries/{id}/retry", Access::admin, retry_delivery},
  };
}

}  // namespace dewline::api
