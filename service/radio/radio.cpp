#include "service/radio/radio.hpp"

#include <algorithm>
#include <map>

#include "core/sensor/clocks.hpp"
#include "core/sensor/health.hpp"
#include "service/platform/timed_job.hpp"
#include "service/radio/survey.hpp"
#include "service/site/sensors.hpp"
#include "storage/db/survey.hpp"
#include "storage/radio/gateways.hpp"

namespace dewline::service {
namespace {

using namespace std::chrono_literals;
using storage::Snapshot;
using storage::gateways::LastHeard;

// Brings `last_heard` up to date too, which may be done twice. Empty for a sensor with no frames.
std::optional<Reception> reception_of(const Snapshot& snapshot, const storage::Sensor& sensor, LastHeard& last_heard,
                                      Time now) {
  auto uplinks = storage::uplinks::between(snapshot, sensor.key, up_to(now), 100, storage::Order::newest_first);
  std::ranges::reverse(uplinks);
  Reception reception{.id = sensor.id, .name = sensor.display_name()};
  health::PacketCount packets;
  std::map<std::string, std::int64_t> frames_heard;
  for (const storage::Uplink& uplink : uplinks) {
    if (uplink.kind == storage::Uplink::Kind::join) packets.add_join();
    if (uplink.kind != storage::Uplink::Kind::frame) continue;
    packets.add_frame(uplink.time, uplink.counter);
    reception.last_heard_at = uplink.time;
    for (const std::string& gateway : storage::gateways::in(uplink.radio)) {
      ++frames_heard[gateway];
      last_heard[gateway] = std::max(last_heard[gateway], uplink.time);
    }
  }
  if (packets.received() == 0) return std::nullopt;
  reception.loss_pct = packets.loss_pct();
  for (const auto& [gateway, count] : frames_heard) {
    if (10 * count >= packets.received()) reception.gateways.push_back(gateway);
  }
  std::ranges::stable_sort(reception.gateways, std::greater{},
                           [&](const std::string& id) { return frames_heard.at(id); });
  return reception;
}

void add_commands(Reception& reception, const Snapshot& snapshot, const storage::Sensor& sensor,
                  std::span<const radio::Connection> connections) {
  for (std::size_t at = 0; at < downlink::kind_names.size(); ++at) {
    const auto kind = static_cast<downlink::Kind>(at);
    if (takes(radio::commanded_model(sensor), kind)) reception.commands.push_back(kind);
  }
  if (reception.commands.empty()) {
    reception.obstacle = "Dewline knows no commands for this model.";
  } else if (const auto channel = radio::channel_to(snapshot, sensor, connections); !channel) {
    reception.obstacle = channel.error().message;
  }
}

std::vector<Gateway> gateways_of(const std::vector<Reception>& sensors, const LastHeard& last_heard, Time now) {
  std::map<std::string, Gateway> by_id;
  for (const Reception& sensor : sensors) {
    for (const std::string& id : sensor.gateways) ++by_id[id].sensor_count;
    if (sensor.gateways.size() == 1) by_id[sensor.gateways[0]].sole_sensors.push_back(sensor.id);
  }
  std::vector<Gateway> gateways;
  for (const auto& [id, time] : last_heard) {
    const Gateway& counted = by_id[id];
    if (counted.sensor_count > 0 || now - time < std::chrono::days{30})
      gateways.push_back({id, time, counted.sensor_count, counted.sole_sensors});
  }
  return gateways;
}

// Only what is some minutes newer is written. An overview takes the rest from the sensors' last frames.
Result<> note_gateways(Context& context, std::optional<storage::UplinkKey>& noted) {
  constexpr std::int64_t most_uplinks = 10'000;  // so that a flood is not slowed
  storage::UplinkKey last{};
  const LastHeard news = context.database.read([&](const Snapshot& snapshot) {
    last = storage::uplinks::last_key(snapshot);
    if (last == noted) return LastHeard{};
    const storage::UplinkKey oldest{static_cast<std::int64_t>(last) - most_uplinks};
    LastHeard heard = storage::gateways::in_uplinks_after(snapshot, std::max(oldest, noted.value_or(oldest)));
    LastHeard known = storage::gateways::all(snapshot);
    std::erase_if(heard, [&](const auto& one) {
      return is_ahead(one.second, context.now()) || one.second - known[one.first] < 5min;
    });
    return heard;
  });
  const auto write = [&](storage::Transaction& tx) -> Result<> {
    for (const auto& [id, time] : news) storage::gateways::set(tx, id, time);
    return {};
  };
  return (news.empty() ? Result<>{} : context.database.write(write)).map([&] { noted = last; });
}

}  // namespace

RadioOverview Radio::overview() const {
  const Time now = context_.now();
  return storage::survey(context_.database, [&](const Snapshot& snapshot) {
    const auto connections = storage::connections::all(snapshot);
    LastHeard last_heard = storage::gateways::all(snapshot);
    const auto with_commands = [&](const storage::Sensor& sensor) {
      auto reception = sensor.retired ? std::nullopt : reception_of(snapshot, sensor, last_heard, now);
      if (reception) add_commands(*reception, snapshot, sensor, connections);
      return reception;
    };
    RadioOverview overview;
    for (auto& reception : storage::in_batches(snapshot, storage::sensors::all(snapshot), with_commands)) {
      if (reception) overview.sensors.push_back(std::move(*reception));
    }
    overview.gateways = gateways_of(overview.sensors, last_heard, now);
    return overview;
  });
}

Result<GapReport> Radio::gaps(std::string_view sensor_id, TimeRange range) const {
  const Time now = context_.now();
  if (range.to == latest_time) range.to = std::max(range.from, now + 1s);
  if (range.from == earliest_time) range.from = std::max(earliest_time, range.to - std::chrono::days{30});
  if (range.to - range.from > std::chrono::days{400})
    return invalid("from: Gaps are listed for up to 400 days at a time.");
  return context_.database.read([&](const Snapshot& snapshot) {
    return find_sensor(snapshot, sensor_id).map([&](const storage::Sensor& sensor) {
      return GapReport{range, radio::gaps_of(snapshot, sensor, range, now)};
    });
  });
}

std::shared_ptr<void> Radio::start_noting_gateways() {
  auto work = [this, noted = std::optional<storage::UplinkKey>{}](const std::stop_token& /*stop*/) mutable {
    return note_gateways(context_, noted);
  };
  return std::make_shared<TimedJob>("Noting gateways", 5s, std::move(work));
}

}  // namespace dewline::service
