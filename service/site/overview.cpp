#include "service/site/overview.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "service/alerts/kind.hpp"
#include "service/series/kept_result.hpp"
#include "service/series/periods.hpp"
#include "service/series/sensor_history.hpp"
#include "service/series/space_history.hpp"
#include "service/site/spaces.hpp"
#include "storage/alerts/alerts.hpp"
#include "storage/db/survey.hpp"

namespace dewline::service {
namespace {

using storage::Snapshot;

// How a sensor is now, or the worst of those in a space.
struct Condition {
  std::optional<SensorState> state;
  bool has_leak = false;
  bool has_drift = false;

  void add(const Condition& other) {
    state = std::max(state, other.state);
    has_leak = has_leak || other.has_leak;
    has_drift = has_drift || other.has_drift;
  }
};
using Conditions = std::map<storage::SensorKey, Condition>;

// Lowest first: a leak, the worst level, and then the most parts at risk.
template <class Row>
auto urgency(const Row& row) {
  const bool leak_counts = row.has_leak && row.level == risk::Level::risk;
  return std::tuple{!leak_counts, -static_cast<int>(row.level),
                    -std::ranges::count(row.levels.parts, risk::Level::risk)};
}

// Retired and outdoor sensors come last: their readings are no threat to a collection.
auto sensor_order(const Overview::SensorRow& row) {
  return std::tuple{row.state == SensorState::retired, row.role == PlacementRole::outdoor, urgency(row), row.id};
}

auto space_order(const Overview::SpaceRow& row) { return std::pair{urgency(row), row.id}; }

// A leak is about the present, so it says nothing of a period that was asked for.
template <class Row>
void set_levels(std::vector<Row>& rows, TimeRange asked) {
  for (Row& row : rows) row.level = row.has_leak && asked == TimeRange{} ? risk::Level::risk : row.levels.worst();
}

std::set<std::string> sensors_with_alerts(const Snapshot& snapshot, std::string_view kind) {
  const storage::alerts::Filter unresolved{.highest_state = alert::State::acknowledged,
                                           .kind = alerts::parse_kind(kind).value()};
  std::set<std::string> ids;
  for (const alert::Alert& one : storage::alerts::newest_first(snapshot, unresolved)) {
    if (one.sensor) ids.insert(*one.sensor);
  }
  return ids;
}

// The last word of a silent sensor counts, since water may be what silenced it. The end of an imported file does not.
// Some sensors tell of water only when it comes and goes, and then the alert outlasts the value in `latest`.
bool is_wet(const Overview::SensorRow& row, bool has_alert) {
  if (row.state == SensorState::retired || !row.last_seen) return false;
  const auto leak = row.latest ? row.latest->measured.get(Quantity::leak) : std::nullopt;
  return leak ? *leak > 0 : has_alert;
}

// Of the sensors in use in the space and in those within it, as far as the caller sees their present.
Condition condition_of(const Snapshot& snapshot, const Caller& caller, const storage::Space& space,
                       const Conditions& sensors, Time now) {
  Condition worst;
  if (!caller.dates_in(space.id).contains(now)) return worst;
  for (const auto& placement : storage::placements::in_space(snapshot, space.key, moment(now))) {
    const Condition& sensor = sensors.at(placement.sensor);
    if (sensor.state == SensorState::retired) continue;
    worst.add({sensor.state, sensor.has_leak && placement.role != PlacementRole::outdoor, sensor.has_drift});
  }
  for (const storage::Space& child : storage::spaces::children(snapshot, space.key)) {
    worst.add(condition_of(snapshot, caller, child, sensors, now));
  }
  return worst;
}

// Without its levels, which may be costly.
Overview::SensorRow sensor_row(const Snapshot& snapshot, const storage::Sensor& sensor, Time now) {
  const auto latest = latest_of(snapshot, *history_of(snapshot, sensor), now);
  const auto contact = contact_with(snapshot, sensor, now);
  Overview::SensorRow row{.id = sensor.id,
                          .name = sensor.display_name(),
                          .state = state_of(snapshot, sensor, contact, now),
                          .latest = latest};
  if (contact) row.last_seen = contact->last_seen;
  if (const auto home = home_of(snapshot, sensor.key, moment(now))) {
    row.space_id = storage::spaces::find(snapshot, home->space).value().id;
    row.role = home->role;
  }
  return row;
}

// Those that the caller sees. `conditions` gets those of all.
std::vector<Overview::SensorRow> sensor_rows(const Snapshot& snapshot, const Caller& caller, LevelFinder& levels,
                                             Conditions& conditions, Time now) {
  const auto alerted = sensors_with_alerts(snapshot, "leak");
  const auto drifting = sensors_with_alerts(snapshot, "drift");
  const auto sensors = storage::sensors::all(snapshot);
  auto all = storage::in_batches(snapshot, sensors, [&](const auto& one) { return sensor_row(snapshot, one, now); });
  std::vector<Overview::SensorRow> rows;
  std::vector<Subject> subjects;
  for (std::size_t at = 0; at < sensors.size(); ++at) {
    Overview::SensorRow& row = all[at];
    row.has_leak = is_wet(row, alerted.contains(row.id));
    row.has_drift = drifting.contains(row.id);
    conditions[sensors[at].key] = {row.state, row.has_leak, row.has_drift};
    if (!caller.sees_sensor(row.id)) continue;
    rows.push_back(std::move(row));
    subjects.push_back(subject_for(snapshot, sensors[at]));
  }
  levels.look_up(subjects);
  for (std::size_t at = 0; at < rows.size(); ++at) rows[at].levels = levels.own(subjects[at]);
  return rows;
}

std::vector<Overview::SpaceRow> space_rows(const Snapshot& snapshot, const Caller& caller, LevelFinder& levels,
                                           const Conditions& conditions, Time now) {
  auto spaces = storage::spaces::all(snapshot);
  std::erase_if(spaces, [&](const storage::Space& space) { return !caller.sees(space.id); });
  const auto subjects =
      storage::in_batches(snapshot, spaces, [&](const auto& one) { return subject_for(snapshot, one); });
  const auto latest = storage::in_batches(snapshot, subjects, [&](const Subject& subject) {
    return latest_of(snapshot, *subject.history, now, caller.dates_in(subject.id));
  });
  levels.look_up(subjects);
  std::vector<Overview::SpaceRow> rows;
  for (std::size_t at = 0; at < spaces.size(); ++at) {
    const storage::Space& space = spaces[at];
    const Condition condition = condition_of(snapshot, caller, space, conditions, now);
    rows.push_back({.id = space.id,
                    .name = space.name,
                    .kind = space.kind,
                    .parent_id = visible_parent_id(snapshot, caller, space),
                    .state = condition.state,
                    .has_leak = condition.has_leak,
                    .has_drift = condition.has_drift,
                    .levels = levels.of(space),
                    .latest = latest[at]});
  }
  return rows;
}

}  // namespace

Overview::Listing Overview::list(const Caller& caller, TimeRange range) const {
  const Time now = context_.now();
  Listing listing{.time = now};
  storage::survey(context_.database, [&](const Snapshot& snapshot) {
    LevelFinder levels{context_, snapshot, range, now, lag_for_estate(snapshot), caller};
    Conditions conditions;
    listing.sensors = sensor_rows(snapshot, caller, levels, conditions, now);
    listing.spaces = space_rows(snapshot, caller, levels, conditions, now);
  });
  const auto is_awaited = [](const auto& row) { return row.levels.freshness > Freshness::recent; };
  if (std::ranges::any_of(listing.sensors, is_awaited) || std::ranges::any_of(listing.spaces, is_awaited))
    refresher_.hurry();
  set_levels(listing.sensors, range);
  set_levels(listing.spaces, range);
  std::ranges::sort(listing.sensors, {}, sensor_order);
  std::ranges::sort(listing.spaces, {}, space_order);
  return listing;
}

}  // namespace dewline::service
