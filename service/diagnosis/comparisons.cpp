#include "service/diagnosis/comparisons.hpp"

#include <algorithm>
#include <set>

#include "core/base/varint.hpp"
#include "service/series/caching.hpp"
#include "service/series/sensor_history.hpp"
#include "service/series/summaries.hpp"
#include "storage/collection/objects.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/sources.hpp"
#include "storage/site/calibrations.hpp"

namespace dewline::service {
namespace {

using std::chrono::days;
using storage::Placement;
using storage::Snapshot;

// These two bound the work.
constexpr days looks_back{5 * 365};
constexpr std::size_t most_neighbors = 8;

// One that is shared hangs somewhere else.
bool measures_the_air(const Placement& placement) {
  const auto supplies = [&](Quantity quantity) { return std::ranges::count(placement.quantities, quantity) > 0; };
  return placement.role == Placement::Role::air && !placement.shared &&
         (placement.quantities.empty() || supplies(Quantity::rh));
}

std::vector<Placement> in_the_air_of(const Snapshot& snapshot, storage::SpaceKey space, TimeRange range) {
  auto placements = storage::placements::in_space(snapshot, space, range);
  std::erase_if(placements, [](const Placement& one) { return !measures_the_air(one); });
  return placements;
}

// Those that were there last come first, and of them the ones that had been there longest.
std::vector<Placement> neighbors_of(const Snapshot& snapshot, const Placement& own, TimeRange range) {
  auto others = in_the_air_of(snapshot, own.space, range);
  std::erase_if(others, [&](const Placement& one) { return one.sensor == own.sensor; });
  std::ranges::stable_sort(others, std::greater{}, [&](const Placement& one) { return one.period.within(range).to; });
  others.resize(std::min(others.size(), most_neighbors));
  return others;
}

// The placement's time before `until`, cut wherever a calibration begins or ends.
Periods stints_in(const Snapshot& snapshot, const Placement& placement, Time until) {
  const TimeRange whole = placement.period.within({.to = until});
  if (whole.empty()) return {};
  std::set<Time> ends{whole.to};
  for (const storage::Calibration& one : storage::calibrations::of_sensor(snapshot, placement.sensor)) {
    if (one.quantity != Quantity::rh && one.quantity != Quantity::temperature) continue;
    for (const Time time : {one.period.from, one.period.to}) {
      if (whole.from < time && time < whole.to) ends.insert(time);
    }
  }
  Periods stints;
  for (const Time end : ends) stints.push_back({stints.empty() ? whole.from : stints.back().to, end});
  return stints;
}

// Each with the part of the range for which it counts.
std::vector<std::pair<Placement, TimeRange>> placements_behind(const Snapshot& snapshot, storage::SubjectKey subject,
                                                               TimeRange range) {
  std::vector<std::pair<Placement, TimeRange>> all;
  const auto add = [&](const std::vector<Placement>& placements, TimeRange part) {
    for (const Placement& one : placements) {
      if (measures_the_air(one)) all.emplace_back(one, part);
    }
  };
  if (subject.sensor) add(storage::placements::of_sensor(snapshot, *subject.sensor, range), range);
  if (subject.space) add(storage::placements::in_space(snapshot, *subject.space, range), range);
  if (!subject.object) return all;
  for (const auto& [space, period] : storage::locations::stays_of(snapshot, *subject.object, range)) {
    add(storage::placements::in_space(snapshot, space, period.within(range)), period.within(range));
  }
  return all;
}

std::optional<diagnosis::DailyMeans> means_of(const series::Bucket& day) {
  const auto field = [&](std::string_view name) {
    return day.values.at(static_cast<std::size_t>(series::find_field(name) - series::fields.data()));
  };
  const series::Statistics dew_point = field("dew_point_c");
  const series::Statistics temperature = field("temperature_c");
  const series::Statistics rh = field("rh_pct");
  if (dew_point.count == 0 || temperature.count == 0 || rh.count == 0) return std::nullopt;
  return diagnosis::DailyMeans{day.range.from, temperature.mean(), rh.mean(), dew_point.mean(), rh.max()};
}

Time start_of_doubt(const SensorAgreement& found) {
  return found.is_in_doubt() ? std::max(found.since, found.stint.from) : latest_time;
}

}  // namespace

const std::vector<diagnosis::DailyMeans>& Comparisons::days_of(storage::SensorKey sensor, Time from) {
  Days& known = days_[sensor];
  if (known.from <= from) return known.means;
  known = {from};
  const TimeZone& zone = context_.time_zone();
  const Subject subject = subject_for(snapshot_, storage::sensors::find(snapshot_, sensor).value());
  Summaries summaries{context_, snapshot_, subject, zone};
  const TimeRange range = summaries.covered().within({from, context_.now()});
  for (Time time = range.from; time < range.to; time = bucket_around(time, series::one_month, zone).to) {
    summaries.month_around(time, [&](const series::Bucket& day) {
      if (const auto means = means_of(day)) known.means.push_back(*means);
    });
  }
  return known.means;
}

// Only whole days count, with no exclusion in them.
diagnosis::Stint Comparisons::stint_of(const Placement& placement, TimeRange period) {
  Periods excluded = excluded_periods(snapshot_, {.sensor = placement.sensor});
  std::ranges::copy(excluded_periods(snapshot_, {.space = placement.space}), std::back_inserter(excluded));
  diagnosis::Stint stint{static_cast<std::int64_t>(placement.sensor), period};
  for (const diagnosis::DailyMeans& means : days_of(placement.sensor, period.from)) {
    const TimeRange day{means.start, means.start + days{1}};
    const auto touches_it = [&](TimeRange one) { return overlap(one, day); };
    if (day.within(period) == day && std::ranges::none_of(excluded, touches_it)) stint.days.push_back(means);
  }
  return stint;
}

SensorAgreement Comparisons::compare(const Placement& placement, TimeRange stint, diagnosis::Difference unmended) {
  SensorAgreement found{.sensor = storage::sensors::find(snapshot_, placement.sensor).value(),
                        .stint = stint,
                        .was_just_placed = stint.from == placement.period.from};
  const auto others = neighbors_of(snapshot_, placement, stint);
  if (others.empty()) return found;
  const TimeRange measured = extent_of(snapshot_, *history_of(snapshot_, found.sensor), stint);
  const TimeRange range = stint.within({.from = measured.empty() ? stint.to : measured.to - looks_back});
  std::vector<diagnosis::Stint> stints;
  for (const Placement& other : others) {
    for (const TimeRange period : stints_in(snapshot_, other, stint.to)) {
      if (overlap(period, range)) stints.push_back(stint_of(other, period.within(range)));
    }
    storage::Sensor neighbor = storage::sensors::find(snapshot_, other.sensor).value();
    if (other.period.to >= stint.to && !neighbor.retired) found.neighbors.push_back(std::move(neighbor));
  }
  static_cast<diagnosis::Agreement&>(found) = diagnosis::agreement_of(stint_of(placement, range), stints, unmended);
  return found;
}

// Calibrating the thermometer does not mend the hygrometer, so a doubt outlasts the calibration of another quantity.
std::vector<SensorAgreement> Comparisons::compare_stints(const Placement& placement, Time from, Time until) {
  const auto calibrations = storage::calibrations::of_sensor(snapshot_, placement.sensor);
  std::vector<SensorAgreement> all;
  for (const TimeRange stint : stints_in(snapshot_, placement, until)) {
    if (stint.to < from - looks_back) continue;
    const auto mends_it = [&](const storage::Calibration& one) {
      return one.quantity == all.back().quantity && one.period.from == stint.from;
    };
    const bool is_unmended = !all.empty() && all.back().is_in_doubt() && std::ranges::none_of(calibrations, mends_it);
    SensorAgreement found =
        compare(placement, stint, is_unmended ? all.back().course.back().amount : diagnosis::Difference{});
    if (is_unmended && found.course.empty()) static_cast<diagnosis::Agreement&>(found) = all.back();
    if (is_unmended) found.since = std::min(found.since, all.back().since);
    all.push_back(std::move(found));
  }
  std::erase_if(all, [&](const SensorAgreement& one) { return one.stint.to <= from; });
  return all;
}

std::optional<SensorAgreement> Comparisons::of(storage::SensorKey sensor, Time time) {
  const auto placements = storage::placements::of_sensor(snapshot_, sensor, moment(time - Seconds{1}));
  const auto home = std::ranges::find_if(placements, measures_the_air);
  if (home == placements.end()) return std::nullopt;
  SensorAgreement found = compare_stints(*home, time - Seconds{1}, time).back();
  return found.neighbors.empty() ? std::nullopt : std::optional{std::move(found)};
}

std::vector<SensorAgreement> Comparisons::doubts_on(storage::SubjectKey subject, TimeRange range) {
  std::vector<SensorAgreement> doubts;
  for (const auto& [placement, part] : placements_behind(snapshot_, subject, range)) {
    if (first_doubt_on(placement, part.from) >= part.to) continue;
    for (SensorAgreement& found : compare_stints(placement, part.from, context_.now() + Seconds{1})) {
      if (start_of_doubt(found) >= part.to) continue;
      std::erase_if(doubts, [&](const SensorAgreement& earlier) {
        return earlier.sensor.key == found.sensor.key && earlier.since == found.since;
      });
      // A loan in spring is not to be told how far off the sensor was by autumn.
      while (found.course.size() > 1 && found.course.back().day - diagnosis::course_lag >= part.to) {
        found.course.pop_back();
      }
      doubts.push_back(std::move(found));
    }
  }
  return doubts;
}

bool Comparisons::has_doubts_on(storage::SubjectKey subject, TimeRange range) {
  return std::ranges::any_of(placements_behind(snapshot_, subject, range), [&](const auto& behind) {
    return first_doubt_on(behind.first, behind.second.from) < behind.second.to;
  });
}

// The earliest in the stints that end after `from`, or `latest_time`.
Time Comparisons::first_doubt_on(const Placement& placement, Time from) {
  if (neighbors_of(snapshot_, placement, placement.period).empty()) return latest_time;
  const Time until = context_.now() + Seconds{1};
  const Periods stints = stints_in(snapshot_, placement, until);
  Fingerprint stamp = inputs_in(placement.space);
  for (const TimeRange stint : stints) stamp.add(stint.from, stint.to < from - looks_back, stint.to <= from);
  const storage::SubjectKey owner{.space = placement.space};
  const auto kind = storage::cache::Kind::doubts;
  for (const auto& kept : storage::cache::get(snapshot_, owner, kind, placement.id, placement.id)) {
    if (kept.fingerprint == stamp.value()) return from_unix(VarintReader{kept.content}.next_signed());
  }
  Time first = latest_time;
  for (const SensorAgreement& found : compare_stints(placement, from, until))
    first = std::min(first, start_of_doubt(found));
  Bytes content;
  put_signed(content, to_unix(first));
  keep_in_cache(context_, owner, kind, {placement.id, stamp.value(), std::move(content)});
  return first;
}

// All that the comparisons in a space rest on. Only whole days count, so today's readings are no part of it.
Fingerprint Comparisons::inputs_in(storage::SpaceKey space) {
  if (const auto known = inputs_.find(space); known != inputs_.end()) return known->second;
  const Time now = context_.now();
  const TimeZone& zone = context_.time_zone();
  const auto day_around = [&](Time time) { return bucket_around(time, series::one_day, zone); };
  const Time today = day_around(now).from;
  Fingerprint inputs = new_dependencies().recipe;
  // A day counts once 24 hours have passed, which is not at midnight when the clocks change.
  inputs.add(zone.name(), today, day_around(now - days{1}).from, day_around(now - looks_back).from);
  const auto add_exclusions = [&](storage::SubjectKey owner) {
    for (const TimeRange excluded : excluded_periods(snapshot_, owner)) inputs.add(excluded);
  };
  add_exclusions({.space = space});
  for (const Placement& placement : in_the_air_of(snapshot_, space, {})) {
    CacheDependencies made_of;
    history_of(snapshot_, storage::sensors::find(snapshot_, placement.sensor).value())->add_to(made_of);
    const Fingerprint readings = version_of(snapshot_, made_of).of({.to = today});
    inputs.add(placement.id, placement.period, placement.period.contains(now), made_of.recipe, readings);
    inputs.add(stints_in(snapshot_, placement, now + Seconds{1}).size());
    add_exclusions({.sensor = placement.sensor});
  }
  return inputs_[space] = inputs;
}

std::optional<Fingerprint> inputs_of_comparisons(const Snapshot& snapshot, storage::SpaceKey space, Time now) {
  const auto placements = in_the_air_of(snapshot, space, moment(now));
  if (placements.size() < 2) return std::nullopt;
  const auto day_of = [](Time time) { return Time{std::chrono::floor<days>(time)}; };
  CacheDependencies inputs;
  inputs.recipe.add(day_of(now));
  for (const TimeRange excluded : excluded_periods(snapshot, {.space = space})) inputs.recipe.add(excluded);
  for (const Placement& placement : placements) {
    const storage::Sensor sensor = storage::sensors::find(snapshot, placement.sensor).value();
    judged_history_of(snapshot, sensor)->add_to(inputs);
    inputs.recipe.add(placement.period, sensor.retired);
    for (const storage::Source& source : storage::sources::visible(snapshot, sensor.key)) {
      inputs.recipe.add(source.key, source.revision,
                        day_of(storage::readings::newest_time(snapshot, source.key).value_or(now)));
    }
  }
  return inputs.recipe;
}

}  // namespace dewline::service
