#include "service/ops/cluster.hpp"

#include <algorithm>
#include <map>

#include "core/base/varint.hpp"
#include "service/notify/live_events.hpp"
#include "service/ops/housekeeping.hpp"
#include "service/platform/log.hpp"
#include "storage/db/postgres/peers.hpp"

namespace dewline::service {
namespace {

using storage::postgres::Peers;
using Arrivals = std::map<storage::SensorKey, std::vector<Reading>>;

// A message is any number of these: the sensor, the time, and pairs of a quantity and its steps, after their count.
Bytes encode(storage::SensorKey sensor, const Reading& reading) {
  Bytes bytes;
  put_signed(bytes, static_cast<std::int64_t>(sensor));
  put_signed(bytes, to_unix(reading.time));
  put_unsigned(bytes, std::ranges::count_if(quantities, [&](auto& kind) { return reading.values.has(kind.quantity); }));
  for (const QuantityInfo& kind : quantities) {
    if (const auto steps = reading.values.steps(kind.quantity)) {
      put_unsigned(bytes, index_of(kind.quantity));
      put_signed(bytes, *steps);
    }
  }
  return bytes;
}

// Passes over the quantities that only a newer server knows.
void decode(ByteView message, Arrivals& arrivals) {
  for (VarintReader in{message}; !in.at_end();) {
    const storage::SensorKey sensor{in.next_signed()};
    Reading reading{from_unix(in.next_signed())};
    for (std::uint64_t left = in.next_unsigned(); left > 0 && !in.overran(); --left) {
      const std::uint64_t index = in.next_unsigned();
      const auto steps = static_cast<std::int32_t>(in.next_signed());
      if (index < quantities.size()) reading.values.restore_steps(quantities[index].quantity, steps);
    }
    if (in.overran() || reading.time < earliest_time || reading.time >= latest_time) return;
    arrivals[sensor].push_back(reading);
  }
}

class Member {
 public:
  Member(Context& context, std::string url, std::function<Background(Context&)> start_duties)
      : context_(context),
        url_(std::move(url)),
        start_duties_(std::move(start_duties)),
        job_("Keeping in touch with other servers", std::chrono::milliseconds{100},
             [this](const std::stop_token& /*rounds are short*/) { return round(); }) {}

 private:
  Result<> round() try {
    if (!peers_) join();
    if (!duties_ && peers_->try_to_lead()) {
      duties_ = start_duties_(context_);
      log::info("This server now leads: it runs the alerts, connections and upkeep.");
    }
    announce_theirs();
    return set_damaged_blocks_aside(context_);  // each server knows only of those that it has met
  } catch (const storage::Unavailable&) {
    if (duties_) log::warning("This server no longer leads, because it has lost touch with the database.");
    duties_.reset();
    peers_.reset();
    has_missed_messages_ = true;
    throw;
  }

  void join() {
    peers_.emplace(url_);
    const auto events = context_.live_events.lock();
    if (events && has_missed_messages_) events->note_missed_readings();
  }

  void announce_theirs() {
    Arrivals arrivals;
    for (const Bytes& message : peers_->receive()) decode(message, arrivals);
    if (arrivals.empty()) return;
    context_.database.read([&](const storage::Snapshot& snapshot) {
      for (const auto& [key, readings] : arrivals) {
        if (const auto sensor = storage::sensors::find(snapshot, key))
          context_.readings_arrived.raise(*sensor, readings);
      }
    });
  }

  Context& context_;
  std::string url_;
  std::function<Background(Context&)> start_duties_;
  std::optional<Peers> peers_;
  std::optional<Background> duties_;  // after `peers_`, so that they end before the lead is given up
  bool has_missed_messages_ = false;
  TimedJob job_;
};

}  // namespace

std::shared_ptr<void> join_cluster(Context& context, std::string url,
                                   std::function<Background(Context&)> start_duties) {
  return std::make_shared<Member>(context, std::move(url), std::move(start_duties));
}

void tell_peers(storage::Transaction& tx, storage::SensorKey sensor, std::span<const Reading> readings) {
  for (const Reading& reading : readings) storage::postgres::send_with_commit(tx, encode(sensor, reading));
}

}  // namespace dewline::service
