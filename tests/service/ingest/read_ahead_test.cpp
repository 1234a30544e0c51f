#include <catch2/catch.hpp>
#include <random>

#include "service/ingest/ingest.hpp"
#include "storage/series/arrivals.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/sources.hpp"
#include "tests/scratch.hpp"

namespace dewline::service {
namespace {

using namespace std::chrono_literals;
using storage::Transaction;

constexpr Time start = from_unix(1'700'000'000);
const std::vector<std::string> ids{"brisk", "steady", "slow"};

// Mostly in order. Some are late by a little or by days, and some are repeats, which may have been heard better.
std::vector<uplink::Event> random_events(std::mt19937& chance) {
  const std::array<Seconds, 3> intervals{1min, 40min, 5h};
  std::array<int, 3> counts{};
  std::vector<uplink::Event> events;
  while (events.size() < 500) {
    const std::size_t sensor = chance() % ids.size();
    counts.at(sensor) += 1 + static_cast<int>(chance() % 8 == 0);
    const int step = counts.at(sensor) - std::array{0, 0, 0, 0, 0, 1, 2, 3, 90}.at(chance() % 9);
    events.push_back({.kind = uplink::Event::Kind::uplink,
                      .sensor_id = ids[sensor],
                      .model_hint = "em300-th",
                      .time = start + intervals.at(sensor) * step,
                      .port = 85,
                      .counter = step + 100,
                      .payload = {0x03, 0x67, static_cast<std::uint8_t>(step + chance() % 2), 0}});
    events.back().radio.rssi_dbm = -1 - static_cast<double>(chance() % 100);
  }
  return events;
}

std::vector<std::string> contents_of(const storage::Snapshot& snapshot) {
  std::vector<std::string> lines;
  for (const std::string& id : ids) {
    const storage::SensorKey key = storage::sensors::find(snapshot, id).value().key;
    const auto interval = storage::sources::visible(snapshot, key).at(0).interval;
    lines.push_back(fmt::format("{} every {} s", id, interval.value().count()));
    for (const HeldReading& one : storage::readings::of_sensor(snapshot, key, {}, SIZE_MAX))
      lines.push_back(fmt::format("reading {} {}", to_unix(one.time), one.values.get(Quantity::temperature).value()));
    for (const storage::Uplink& one : storage::uplinks::between(snapshot, key, {}, SIZE_MAX))
      lines.push_back(fmt::format("uplink {} {} {}", to_unix(one.time), one.payload.at(2), one.radio.rssi_dbm.value()));
  }
  return lines;
}

// `ingest` does so itself only on PostgreSQL.
void read_ahead(Transaction& tx, const std::vector<uplink::Event>& events, Time now) {
  std::vector<storage::Arrival> arrivals;
  arrivals.reserve(events.size());
  std::vector<const storage::Arrival*> all;
  for (const uplink::Event& event : events) {
    const Time time = event.time.value();
    const storage::Uplink frame{.time = time, .counter = event.counter, .payload = event.payload};
    const auto times = [time](const storage::Sensor& /*sensor*/) { return TimeRange{time, time + 1s}; };
    all.push_back(&arrivals.emplace_back(storage::Arrival{event.sensor_id, now, ids.size(), frame, times}));
  }
  storage::read_ahead(tx, all);
}

TEST_CASE("groups that were read ahead store what SQLite stores one by one, remembering nothing") {
  std::mt19937 chance{GENERATE(1U, 2U, 3U)};
  const auto events = random_events(chance);
  const auto now = [] { return start + std::chrono::days{100}; };
  const test::ScratchDatabase grouped;
  const test::ScratchDatabase plain{.location = grouped.folder.file("plain.db")};
  Context grouped_context{*grouped.database, {}, now};
  Context plain_context{*plain.database, {}, now};
  for (std::span rest{events}; !rest.empty();) {
    const auto taken = rest.first(std::min<std::size_t>(rest.size(), 1 + chance() % 16));
    const std::vector group(taken.begin(), taken.end());
    rest = rest.subspan(taken.size());
    const Time sealed_before = chance() % 10 == 0 ? group.front().time.value() : earliest_time;
    grouped.write([&](Transaction& tx) {
      storage::readings::seal_some(tx, sealed_before);
      tx.connection().forget();
      read_ahead(tx, group, now());
      ingest(grouped_context, tx, group).value();
    });
    plain.write([&](Transaction& tx) {
      for (const uplink::Event& event : group) {
        tx.connection().forget();
        ingest(plain_context, tx, {event}).value();
      }
    });
  }
  const auto expected = plain.database->read(contents_of);
  CHECK(expected.size() > 600);
  CHECK(grouped.database->read(contents_of) == expected);
}

}  // namespace
}  // namespace dewline::service
