#include "storage/series/arrivals.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "storage/db/sql.hpp"
#include "storage/series/heads.hpp"
#include "storage/series/sensor_clocks.hpp"
#include "storage/series/sources.hpp"
#include "storage/site/sensor_groups.hpp"
#include "storage/site/sensor_limit.hpp"

namespace dewline::storage {
namespace {

using Arrivals = std::span<const Arrival* const>;

SourceKind kind_of(const Arrival& arrival) { return arrival.uplink ? SourceKind::uplinks : SourceKind::posted; }

// If there is not room for all, it is left to each job to create its own or to be refused.
void create_sensors(Transaction& tx, Arrivals arrivals) {
  std::vector<const Arrival*> firsts;
  std::set<std::string_view> seen;
  for (const Arrival* arrival : arrivals) {
    const bool is_new = arrival->times && sensors::remembered(tx, arrival->sensor_id) == nullptr;
    if (is_new && seen.insert(arrival->sensor_id).second) firsts.push_back(arrival);
  }
  if (firsts.empty() || sensors::count(tx) + firsts.size() > firsts.front()->max_sensors) return;
  for (const Arrival* first : firsts) sensors::create_later(tx, first->sensor_id, first->now);
  for (const Arrival* first : firsts) sensors::remember_later(tx, first->sensor_id);
  flush(tx);
  for (const Arrival* first : firsts) uplinks::remember_none(tx, sensors::remembered(tx, first->sensor_id)->key);
}

void read_sensors(Transaction& tx, Arrivals arrivals) {
  for (const Arrival* arrival : arrivals) sensors::remember_later(tx, arrival->sensor_id);
  flush(tx);
  create_sensors(tx, arrivals);
  for (const Arrival* arrival : arrivals) {
    const Sensor* sensor = sensors::remembered(tx, arrival->sensor_id);
    if (sensor == nullptr) continue;
    sensor_clocks::remember_later(tx, sensor->key);
    if (arrival->uplink) uplinks::remember_original_later(tx, sensor->key, *arrival->uplink);
    if (arrival->times) sources::remember_live_later(tx, sensor->key, kind_of(*arrival));
  }
  flush(tx);
}

void read_sources(Transaction& tx, Arrivals arrivals, SourceKind kind) {
  std::map<SensorKey, TimeRange> times;
  for (const Arrival* arrival : arrivals) {
    const Sensor* sensor = sensors::remembered(tx, arrival->sensor_id);
    if (sensor == nullptr || !arrival->times || kind_of(*arrival) != kind) continue;
    if (arrival->uplink && uplinks::find_original(tx, sensor->key, *arrival->uplink)) continue;
    const TimeRange its = arrival->times(*sensor);
    const auto [all, is_first] = times.try_emplace(sensor->key, its);
    all->second = {std::min(all->second.from, its.from), std::max(all->second.to, its.to)};
    if (is_first) sources::create_live_later(tx, sensor->key, kind, arrival->now);
  }
  for (const auto& [sensor, range] : times) sources::remember_live_later(tx, sensor, kind);
  flush(tx);
  std::map<SourceKey, TimeRange> by_source;
  for (const auto& [sensor, range] : times) by_source[sources::live(tx, sensor, kind, arrivals.front()->now)] = range;
  heads::read_ahead(tx, by_source);
}

}  // namespace

void read_ahead(Transaction& tx, Arrivals arrivals) {
  if (arrivals.empty()) return;
  read_sensors(tx, arrivals);
  for (const SourceKind kind : {SourceKind::uplinks, SourceKind::posted}) read_sources(tx, arrivals, kind);
}

}  // namespace dewline::storage
