#include "service/alerts/surroundings.hpp"

#include <algorithm>

#include "core/diagnosis/normal.hpp"
#include "service/series/caching.hpp"
#include "service/series/sensor_history.hpp"
#include "service/series/space_history.hpp"
#include "storage/series/sources.hpp"

namespace dewline::service::alerts {
namespace {

using diagnosis::Climate;
using diagnosis::Hours;

Climate climate_of(const storage::Snapshot& snapshot, const History* history, Hours hours, Time from = earliest_time,
                   const Periods& excluded = {}) {
  diagnosis::HourlyMeans means{hours};
  if (history == nullptr) return means.climate();
  for_each_reading(snapshot, *history, hours.range().within({.from = from}), [&](const HeldReading& reading) {
    if (std::ranges::none_of(excluded, [&](TimeRange one) { return one.contains(reading.time); })) means.add(reading);
  });
  return means.climate();
}

bool is_case(const storage::Space& space) { return space.kind == "case"; }

// Most have enough in their last month, which spares reading the year.
int own_learning_days_left(const MonitoredSubject& subject) {
  const Surroundings surroundings{subject};
  const Time now = std::chrono::ceil<std::chrono::hours>(subject.now);
  const auto left_by = [&](std::chrono::days span) {
    return diagnosis::learning_days_left(surroundings.room({now - span, now}).room);
  };
  return left_by(std::chrono::days{30}) == 0 ? 0 : left_by(diagnosis::learns_from);
}

}  // namespace

Surroundings::Surroundings(const MonitoredSubject& subject)
    : subject_(subject),
      room_(subject.sensor ? judged_history_of(subject.snapshot, *subject.sensor)
                           : judged_history_of(subject.snapshot, subject.lineage.front())),
      outdoors_(subject.lineage.empty() ? nullptr : outdoor_history_of(subject.snapshot, subject.lineage.front().key)) {
}

diagnosis::Record Surroundings::room(Hours hours) const {
  return {hours,
          climate_of(subject_.snapshot, room_.get(), hours, subject_.left_other_space_at, subject_.excluded_at_home)};
}

void Surroundings::add_outdoors(diagnosis::Record& record) const {
  record.outdoors = climate_of(subject_.snapshot, outdoors_.get(), record.hours);
}

void Surroundings::add_neighbors(diagnosis::Record& record) const {
  record.neighbors.clear();
  for (const storage::Space& neighbor : neighbors()) {
    const auto history = judged_history_of(subject_.snapshot, neighbor);
    record.neighbors.push_back(climate_of(subject_.snapshot, history.get(), record.hours));
  }
}

// A case has the room around it. A room has those beside it in the list, and three are enough for a median.
std::vector<storage::Space> Surroundings::neighbors() const {
  constexpr std::size_t enough = 3;
  const auto& lineage = subject_.lineage;
  if (lineage.size() < 2) return {};
  if (is_case(lineage[0])) return {lineage[1]};
  std::vector<storage::Space> rooms = storage::spaces::children(subject_.snapshot, lineage[1].key);
  std::ranges::sort(rooms, {}, &storage::Space::id);
  std::ranges::rotate(rooms, std::ranges::find(rooms, lineage[0].key, &storage::Space::key));
  std::vector<storage::Space> found;
  for (std::size_t at = 1; at < rooms.size() && found.size() < enough; ++at) {
    const auto placements = storage::placements::in_space(subject_.snapshot, rooms[at].key, moment(subject_.now));
    if (!is_case(rooms[at]) && std::ranges::any_of(placements, reads_the_air)) found.push_back(rooms[at]);
  }
  return found;
}

CacheDependencies Surroundings::dependencies() const {
  CacheDependencies dependencies;
  room_->add_to(dependencies);
  if (outdoors_) outdoors_->add_to(dependencies);
  dependencies.recipe.add(subject_.left_other_space_at);
  for (const storage::Space& around : subject_.lineage) dependencies.recipe.add(around.key);
  for (const TimeRange excluded : subject_.excluded_at_home) dependencies.recipe.add(excluded);
  for (const storage::SensorKey sensor : dependencies.sensors) {
    for (const storage::Source& source : storage::sources::visible(subject_.snapshot, sensor)) {
      dependencies.recipe.add(source.key, source.revision);
    }
  }
  dependencies.recipe.add(
      version_of(subject_.snapshot, {.weather_sites = dependencies.weather_sites}).apart_from_appends());
  return dependencies;
}

int learning_days_left(const MonitoredSubject& subject) {
  if (!subject.is_in_use || (subject.home && !reads_the_air(*subject.home))) return 0;
  const int left = own_learning_days_left(subject);
  if (left == 0 || !subject.home) return left;
  const auto space = MonitoredSubject::find(subject.snapshot, {.space = subject.home->space}, subject.now).value();
  return std::min(left, own_learning_days_left(space));
}

}  // namespace dewline::service::alerts
