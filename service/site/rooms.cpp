#include "service/site/rooms.hpp"

#include <algorithm>
#include <set>

#include "service/alerts/monitored_subject.hpp"
#include "service/series/periods.hpp"
#include "service/site/sensor_state.hpp"
#include "storage/collection/loans.hpp"
#include "storage/db/survey.hpp"

namespace dewline::service {
namespace {

using storage::Placement;
using storage::Snapshot;

// A logger whose files are imported is not.
bool is_reporting(const Snapshot& snapshot, const storage::Sensor& sensor, Time now) {
  const auto contact = contact_with(snapshot, sensor, now);
  return contact && state_of(snapshot, sensor, contact, now) == SensorState::ok;
}

bool has_recent_rh(const Snapshot& snapshot, const Subject& subject, Time now) {
  const auto latest = latest_of(snapshot, *subject.judged_history, now);
  return latest && latest->measured.has(Quantity::rh) && now - latest->time <= alerts::oldest_that_alerts;
}

std::vector<Placement> indoor_placements(const Snapshot& snapshot, storage::SpaceKey space) {
  auto placements = storage::placements::in_space(snapshot, space);
  std::erase_if(placements, [](const Placement& one) { return one.role == Placement::Role::outdoor; });
  return placements;
}

std::vector<storage::Space> seen_around(const Snapshot& snapshot, const Caller& caller, const storage::Space& space) {
  auto lineage = storage::spaces::lineage(snapshot, space.key);
  std::erase_if(lineage, [&](const storage::Space& one) { return one.key == space.key || !caller.sees(one.id); });
  return lineage;
}

void mark_loans(std::vector<Room>& rooms, const Snapshot& snapshot, const Caller& caller, Time now) {
  for (const storage::Loan& loan : storage::loans::all(snapshot)) {
    if (!loan.period.contains(now) || !caller.sees_loan(loan.id)) continue;
    for (const storage::Stay& stay : storage::loans::rooms_of(snapshot, loan)) {
      const storage::Space space = storage::spaces::find(snapshot, stay.space).value();
      if (!stay.period.contains(now) || !caller.sees(space.id)) continue;
      const auto known =
          std::ranges::find_if(rooms, [&](const Room& room) { return room.subject.key.space == space.key; });
      Room& room = known != rooms.end()
                       ? *known
                       : rooms.emplace_back(Room{subject_for(snapshot, space), seen_around(snapshot, caller, space)});
      room.holds_loan = true;
    }
  }
}

}  // namespace

bool Room::is_within(const std::vector<std::string>& space_ids) const {
  return subject.kind == SubjectKind::space && std::ranges::any_of(space_ids, [&](const std::string& id) {
           return id == subject.id || std::ranges::count(around, id, &storage::Space::id) > 0;
         });
}

std::vector<Room> rooms_of(const Snapshot& snapshot, const Caller& caller, Time now) {
  const auto sensors = storage::sensors::all(snapshot);
  const auto key_if_reporting = [&](const storage::Sensor& sensor) {
    return is_reporting(snapshot, sensor, now) ? std::optional{sensor.key} : std::nullopt;
  };
  std::set<storage::SensorKey> reporting;
  for (const auto key : storage::in_batches(snapshot, sensors, key_if_reporting)) {
    if (key) reporting.insert(*key);
  }

  const auto space_as_room = [&](const storage::Space& space) -> std::optional<Room> {
    if (!caller.sees(space.id)) return std::nullopt;
    const auto placements = indoor_placements(snapshot, space.key);
    if (placements.empty() && (space.kind == "site" || !storage::spaces::children(snapshot, space.key).empty()))
      return std::nullopt;
    const Subject subject = subject_for(snapshot, space);
    const bool has_live_sensor = std::ranges::any_of(
        placements, [&](const Placement& one) { return one.period.contains(now) && reporting.contains(one.sensor); });
    return Room{subject, seen_around(snapshot, caller, space),
                has_live_sensor && has_recent_rh(snapshot, subject, now)};
  };
  const auto sensor_as_room = [&](const storage::Sensor& sensor) -> std::optional<Room> {
    // The rooms that it has been in speak for a sensor that now lies in a drawer.
    const bool is_live = reporting.contains(sensor.key);
    const TimeRange unplaced_in = is_live ? moment(now) : TimeRange{};
    if (sensor.retired || !storage::placements::of_sensor(snapshot, sensor.key, unplaced_in).empty())
      return std::nullopt;
    const Subject subject = subject_for(snapshot, sensor);
    return Room{subject, {}, is_live && has_recent_rh(snapshot, subject, now)};
  };

  std::vector<Room> rooms;
  const auto add = [&](std::vector<std::optional<Room>> found) {
    for (std::optional<Room>& room : found) {
      if (room) rooms.push_back(std::move(*room));
    }
  };
  add(storage::in_batches(snapshot, storage::spaces::all(snapshot), space_as_room));
  if (!caller.is_limited()) add(storage::in_batches(snapshot, sensors, sensor_as_room));
  return rooms;
}

std::vector<Room> present_rooms_of(const Snapshot& snapshot, const Caller& caller, Time now) {
  auto rooms = rooms_of(snapshot, caller, now);
  mark_loans(rooms, snapshot, caller, now);
  std::erase_if(rooms, [&](const Room& room) { return !caller.dates_in(room.subject.id).contains(now); });
  return rooms;
}

}  // namespace dewline::service
