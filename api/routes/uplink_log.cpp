// A sensor's recent uplinks, and what became of each.
#include "service/site/uplink_log.hpp"

#include "api/http/paging.hpp"
#include "api/routes/lists.hpp"
#include "api/routes/table.hpp"
#include "core/json/null_if_empty.hpp"
#include "core/series/observation.hpp"

namespace dewline::api {
namespace {

Json reading_json(const Reading& reading) {
  return series::json_of(series::Observation{reading.time, reading.values}, psychro::UnitSystem::metric);
}

// Without the rules for requests: a repeated key in a formatter's object must not hide it. Keeping members in their
// order takes time in the square of their number, so those of a large object are sorted by name.
Json parse_decoded(std::string_view text) {
  constexpr std::size_t most_bytes_in_order = 8192;
  if (!Json::accept(text)) return nullptr;
  return text.size() <= most_bytes_in_order ? Json::parse(text) : Json(nlohmann::json::parse(text));
}

Json uplink_json(const service::LoggedUplink& logged) {
  const auto& uplink = logged.uplink;
  return {{"time", uplink.time},
          {"arrived_at", uplink.arrived_at},
          {"port", uplink.port},
          {"counter", uplink.counter},
          {"hex", to_hex(uplink.payload)},
          {"decoded", parse_decoded(uplink.decoded)},
          {"rssi_dbm", json::Rounded{uplink.radio.rssi_dbm, 2}},
          {"snr_db", json::Rounded{uplink.radio.snr_db, 2}},
          {"gateway", json::null_if_empty(uplink.radio.gateway)},
          {"outcome", name_of(logged.outcome)},
          {"note", json::null_if_empty(logged.note)},
          {"readings", array_of(logged.readings, reading_json)}};
}

Result<Response> list_uplinks(Application& app, Request& request) {
  const TimeRange range = request.query.range();
  const std::size_t limit = read_limit(request.query, 50, 1000);
  return request.query.finish()
      .and_then([&] { return app.uplink_log.list(request.path("id"), range, limit); })
      .map([](const auto& found) {
        return ok({{"uplinks", array_of(found, uplink_json)}});
      });
}

}  // namespace

Routes uplink_log_routes() {
  return {
      {"GET", "/v1/sensors/{id}/uplinks", {Access::read, LimitedView::sensor_in_path}, list_uplinks, with_query},
  };
}

}  // namespace dewline::api
