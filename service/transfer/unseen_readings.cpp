#include "service/transfer/unseen_readings.hpp"

#include <algorithm>
#include <utility>

#include "core/base/plural.hpp"
#include "service/series/history.hpp"
#include "service/series/periods.hpp"
#include "storage/series/readings.hpp"
#include "storage/site/spaces.hpp"

namespace dewline::service {
namespace {

using storage::Placement;
using storage::Snapshot;

constexpr std::size_t readings_per_comparison = 10'000;

void count_in(UnseenReadings& unseen, Time time) {
  ++unseen.count;
  unseen.period = {std::min(unseen.period.from, time), std::max(unseen.period.to, time + Seconds{1})};
}

bool contradict(Measurements one, Measurements other) {
  one.fill_from(other);
  other.fill_from(one);
  return one != other;
}

void count_contradicted(UnseenReadings& unseen, const Snapshot& snapshot, storage::SensorKey sensor,
                        const std::vector<Reading>& arrivals) {
  for (auto next = arrivals.begin(); next != arrivals.end();) {
    const TimeRange rest{next->time, arrivals.back().time + Seconds{1}};
    const auto stored = storage::readings::of_sensor(snapshot, sensor, rest, readings_per_page);
    if (stored.empty()) return;
    for (; next != arrivals.end() && next->time <= stored.back().time; ++next) {
      const auto twin = std::ranges::lower_bound(stored, next->time, {}, &Reading::time);
      if (twin->time == next->time && contradict(twin->values, next->values)) count_in(unseen, next->time);
    }
  }
}

std::string note_on_overlap(const UnseenReadings& unseen, const storage::Sensor& sensor) {
  return fmt::format(
      "{} will not show, because the sensor {} has other values for the same moments. If the file is from another "
      "logger, import it as a sensor of its own.",
      counted(unseen.count, "reading"), sensor.display_name());
}

std::string note_on_gap(const UnseenReadings& unseen, const storage::Sensor& sensor, TimeRange gap) {
  const std::string cause = unseen.later
                                ? fmt::format("came to {} only at {}", unseen.later->space_name, format_rfc3339(gap.to))
                                : fmt::format("left {} at {}", unseen.earlier->space_name, format_rfc3339(gap.from));
  return fmt::format("{} will show in no space, because the sensor {} {}. If it was there, let its placement {}.",
                     counted(unseen.count, "reading"), sensor.display_name(), cause,
                     unseen.later ? "begin earlier" : "end later");
}

}  // namespace

UnseenFinder::Part UnseenFinder::part_for(const Snapshot& snapshot, const std::string& sensor_id) {
  Part part{.sensor = storage::sensors::find(snapshot, sensor_id),
            .overlap = {UnseenReadings::Reason::overlap, sensor_id}};
  if (!part.sensor) return part;
  const auto placements = storage::placements::of_sensor(snapshot, part.sensor->key);
  if (placements.empty()) return part;
  Periods placed;
  for (const Placement& one : placements) placed.push_back(one.period);
  for (const TimeRange gap : without({}, placed)) {
    UnseenReadings unseen{UnseenReadings::Reason::unplaced, sensor_id};
    for (const Placement& one : placements) {
      if (one.period.to != gap.from && one.period.from != gap.to) continue;
      const storage::Space space = storage::spaces::find(snapshot, one.space).value();
      (one.period.to == gap.from ? unseen.earlier : unseen.later) =
          UnseenReadings::Neighbour{one.id, space.id, space.name};
    }
    part.gaps.push_back({gap, std::move(unseen)});
  }
  return part;
}

void UnseenFinder::add(std::size_t index, const std::string& sensor_id, const Reading& reading) {
  if (index == parts_.size()) {
    parts_.push_back(context_.database.read([&](const Snapshot& snapshot) { return part_for(snapshot, sensor_id); }));
  }
  Part& part = parts_[index];
  if (!part.sensor) return;
  for (Gap& gap : part.gaps) {
    if (gap.period.contains(reading.time)) count_in(gap.unseen, reading.time);
  }
  part.waiting.push_back(reading);
  if (++waiting_ == readings_per_comparison) compare_waiting();
}

void UnseenFinder::compare_waiting() {
  waiting_ = 0;
  context_.database.read([&](const Snapshot& snapshot) {
    for (Part& part : parts_) {
      if (part.sensor) count_contradicted(part.overlap, snapshot, part.sensor->key, std::exchange(part.waiting, {}));
    }
  });
}

std::vector<UnseenReadings> UnseenFinder::finish() {
  compare_waiting();
  std::vector<UnseenReadings> all;
  for (const Part& part : parts_) {
    if (part.overlap.count > 0) all.emplace_back(part.overlap).note = note_on_overlap(part.overlap, *part.sensor);
    for (const Gap& gap : part.gaps) {
      if (gap.unseen.count > 0) all.emplace_back(gap.unseen).note = note_on_gap(gap.unseen, *part.sensor, gap.period);
    }
  }
  return all;
}

}  // namespace dewline::service
