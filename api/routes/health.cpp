// How a sensor itself is doing, and what became of its uplinks.
#include "service/site/sensor_health.hpp"

#include "api/routes/inputs.hpp"
#include "api/routes/table.hpp"
#include "service/ingest/decoding.hpp"

namespace dewline::api {
namespace {

using json::Rounded;

constexpr std::size_t max_listed = 1000;

template <class T>
std::span<const T> newest_of(const std::vector<T>& items) {
  return std::span{items}.last(std::min(items.size(), max_listed));
}

std::optional<std::string_view> unless_empty(std::string_view text) {
  return text.empty() ? std::nullopt : std::optional{text};
}

void write_link(json::Writer& out, const service::Health& health) {
  out.key("packets").object([&] {
    out.field("received", health.packets.received()).field("lost", health.packets.lost());
    out.field("loss_pct", Rounded{health.packets.loss_pct(), 1}).field("restarts", health.packets.restarts());
  });
  out.key("signal").object([&] {
    out.field("rssi_dbm", Rounded{health.rssi_dbm.last(), 2})
        .field("mean_rssi_dbm", Rounded{health.rssi_dbm.mean(), 1});
    out.field("snr_db", Rounded{health.snr_db.last(), 2}).field("mean_snr_db", Rounded{health.snr_db.mean(), 1});
    out.field("gateway", unless_empty(health.gateway));
  });
}

void write_battery(json::Writer& out, const service::Health& health) {
  out.field("battery_v", health.battery_v.last()).field("battery_pct", Rounded{health.battery_pct.last(), 2});
  out.field("change_in_30_days_v", Rounded{health.battery_v.change_per_30_days(), 3});
  out.field("change_in_30_days_pct", Rounded{health.battery_pct.change_per_30_days(), 2});
  out.field("days_left", Rounded{health.battery_pct.days_until_zero(), 0});
}

void write_health(json::Writer& out, const service::Health& health) {
  out.field("from", health.range.from).field("to", health.range.to).field("state", name_of(health.state));
  out.field("last_seen", health.contact ? std::optional{health.contact->last_seen} : std::nullopt);
  out.field("usual_interval_s", health.contact ? health.contact->usual_interval : std::nullopt);
  write_link(out, health);
  out.key("battery").object([&] { write_battery(out, health); });
  out.key("stuck").objects(newest_of(health.stuck), [&](const health::StuckValue& stuck) {
    out.field("quantity", info(stuck.quantity).name).field("value", stuck.value);
    out.field("from", stuck.from).field("to", stuck.to);
  });
  out.field("gap_count", health.gaps.size()).key("gaps").objects(newest_of(health.gaps), [&](TimeRange gap) {
    out.field("from", gap.from).field("to", gap.to);
  });
  out.field("set_aside_count", health.set_aside.size());
  out.key("set_aside").objects(newest_of(health.set_aside), [&](const service::SetAside& record) {
    out.field("claimed_time", record.claimed_time).field("uplink_time", record.uplink_time);
  });
}

Result<Response> get_health(Context& context, Request& request) {
  const TimeRange range = request.query.range();
  if (const auto checked = request.query.finish(); !checked) return pass_on(checked);
  return context.database.read([&](const storage::Snapshot& snapshot) {
    return service::find_sensor(snapshot, request.path("id")).map([&](const storage::Sensor& sensor) {
      const auto health = service::health_of(snapshot, sensor, range, context.now());
      return json_response([&](json::Writer& out) { write_health(out, health); });
    });
  });
}

std::string_view name_outcome(const storage::Sensor& sensor, const storage::Uplink& uplink,
                              const service::Outcome& outcome) {
  if (uplink.kind != storage::Uplink::Kind::frame)
    return uplink.kind == storage::Uplink::Kind::join ? "join" : "status";
  if (!outcome.samples.empty()) return "stored";
  if (!outcome.set_aside.empty()) return "set_aside";
  return sensor.needs_model && !uplink.payload.empty() ? "needs_model" : "no_reading";
}

// The outcome is worked out afresh, so it always agrees with the sensor's present model.
void write_uplink(json::Writer& out, const storage::Sensor& sensor, const storage::Uplink& uplink) {
  const bool is_frame = uplink.kind == storage::Uplink::Kind::frame;
  const auto outcome = is_frame ? service::decode_uplink(sensor, uplink) : service::Outcome{};
  out.field("time", uplink.time).field("arrived_at", uplink.arrived_at);
  out.field("port", uplink.port).field("counter", uplink.counter).field("hex", to_hex(uplink.payload));
  out.key("decoded").raw(unless_empty(uplink.decoded).value_or("null"));
  out.field("rssi_dbm", Rounded{uplink.radio.rssi_dbm, 2}).field("snr_db", Rounded{uplink.radio.snr_db, 2});
  out.field("gateway", unless_empty(uplink.radio.gateway));
  out.field("outcome", name_outcome(sensor, uplink, outcome)).field("note", unless_empty(outcome.note));
  out.key("readings").objects(outcome.samples, [&](const service::TimedSample& sample) {
    series::write_fields(out, {sample.reading.time, sample.reading.values}, psychro::UnitSystem::metric);
  });
}

Result<Response> list_uplinks(Context& context, Request& request) {
  const TimeRange range = request.query.range();
  const auto limit = static_cast<std::size_t>(request.query.integer("limit", 1, max_listed).value_or(50));
  if (const auto checked = request.query.finish(); !checked) return pass_on(checked);
  return context.database.read([&](const storage::Snapshot& snapshot) {
    return service::find_sensor(snapshot, request.path("id")).map([&](const storage::Sensor& sensor) {
      const auto uplinks = storage::uplinks::between(snapshot, sensor.key, range, limit, storage::Order::newest_first);
      return json_response([&](json::Writer& out) {
        out.key("uplinks").objects(uplinks, [&](const storage::Uplink& uplink) { write_uplink(out, sensor, uplink); });
      });
    });
  });
}

}  // namespace

Routes health_routes() {
  return {
      {"GET", "/v1/sensors/{id}/health", Access::read, get_health, with_query},
      {"GET", "/v1/sensors/{id}/uplinks", Access::read, list_uplinks, with_query},
  };
}

}  // namespace dewline::api
