#include "service/site/uplink_log.hpp"

#include <array>

#include "service/ingest/decoding.hpp"
#include "service/site/sensors.hpp"

namespace dewline::service {
namespace {

LoggedUplink explain(const storage::Sensor& sensor, const storage::Uplink& uplink) {
  using enum LoggedUplink::Outcome;
  if (uplink.kind == storage::Uplink::Kind::join) return {uplink, join};
  if (uplink.kind == storage::Uplink::Kind::status) return {uplink, status};

  const Outcome decoded = decode_uplink(sensor, uplink);
  LoggedUplink logged{uplink, no_reading, decoded.note};
  for (const TimedSample& sample : decoded.samples) logged.readings.push_back(sample.reading);
  if (!decoded.samples.empty()) {
    logged.outcome = stored;
  } else if (!decoded.set_aside.empty()) {
    logged.outcome = set_aside;
  } else if (sensor.needs_model && !uplink.payload.empty()) {
    logged.outcome = needs_model;
  }
  return logged;
}

}  // namespace

std::string_view name_of(LoggedUplink::Outcome outcome) {
  constexpr std::array names{"stored", "set_aside", "needs_model", "no_reading", "join", "status"};
  return names.at(static_cast<std::size_t>(outcome));
}

Result<std::vector<LoggedUplink>> UplinkLog::list(std::string_view sensor_id, TimeRange range,
                                                  std::size_t limit) const {
  return context_.database.read([&](const storage::Snapshot& snapshot) {
    return find_sensor(snapshot, sensor_id).map([&](const storage::Sensor& sensor) {
      const auto uplinks = storage::uplinks::between(snapshot, sensor.key, range, limit, storage::Order::newest_first);
      std::vector<LoggedUplink> all;
      all.reserve(uplinks.size());
      for (const storage::Uplink& uplink : uplinks) all.push_back(explain(sensor, uplink));
      return all;
    });
  });
}

}  // namespace dewline::service
