#include "service/series/cold_wall.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "core/psychro/advice.hpp"
#include "core/psychro/wall.hpp"

namespace dewline::service {
namespace {

using storage::Order;

// One quantity's values, to look up by time.
class Track {
 public:
  explicit Track(Quantity quantity) : quantity_(quantity) {}

  // In ascending time.
  void add(const HeldReading& reading) {
    if (const auto value = reading.values.get(quantity_)) held_.push_back({reading.time, reading.holds_until, *value});
  }

  std::optional<double> at(Time time) const {
    const auto next = std::ranges::upper_bound(held_, time, {}, &Held::from);
    if (next == held_.begin() || std::prev(next)->until <= time) return std::nullopt;
    return std::prev(next)->value;
  }

 private:
  struct Held {
    Time from;
    Time until;
    double value;
  };

  Quantity quantity_;
  std::vector<Held> held_;
};

// The times at which the outdoor temperature may stop being known.
std::set<Time> ends_of(const Segments& outdoors) {
  std::set<Time> ends;
  for (const Segment& segment : outdoors) ends.insert(segment.period.to);
  return ends;
}

class ColdWallHistory final : public History {
 public:
  ColdWallHistory(std::shared_ptr<const History> indoors, Segments outdoors, double temperature_factor,
                  std::optional<psychro::WallKind> kind)
      : indoors_(std::move(indoors)),
        outdoor_ends_(ends_of(outdoors)),
        outdoors_(composite_of(std::move(outdoors))),
        temperature_factor_(temperature_factor),
        kind_name_(kind ? kind->name : ""),
        mass_(kind) {}

  std::vector<HeldReading> page(const storage::Snapshot& snapshot, TimeRange range, std::size_t limit,
                                Order order) const override {
    auto readings = indoors_->page(snapshot, range, limit, order);
    if (order == Order::newest_first) std::ranges::reverse(readings);
    if (!readings.empty()) add_wall(snapshot, readings);
    if (order == Order::newest_first) std::ranges::reverse(readings);
    return readings;
  }

  void add_to(CacheDependencies& dependencies) const override {
    indoors_->add_to(dependencies);
    outdoors_->add_to(dependencies);
    dependencies.recipe.add(temperature_factor_, kind_name_);
  }

  const History& measured() const override { return *indoors_; }

  // A reading holds for a while, and the wall remembers it.
  Seconds reach() const override {
    return std::max(indoors_->reach(), outdoors_->reach()) + longest_hold + mass_.memory();
  }

 private:
  void add_wall(const storage::Snapshot& snapshot, std::vector<HeldReading>& readings) const {
    using std::chrono::hours;
    const Time first_hour = std::chrono::floor<hours>(readings.front().time) - mass_.memory() + hours{1};
    const Time look_back = first_hour - longest_hold;
    Track outside{Quantity::temperature};
    Track inside{Quantity::temperature};
    Track probe{Quantity::surface_temperature};
    const auto add_indoors = [&](const HeldReading& reading) {
      inside.add(reading);
      probe.add(reading);
    };
    for_each_reading(snapshot, *outdoors_, {look_back, readings.back().time + Seconds{1}},
                     [&](const HeldReading& reading) { outside.add(reading); });
    for_each_reading(snapshot, *indoors_, {look_back, readings.front().time}, add_indoors);
    std::ranges::for_each(readings, add_indoors);
    const auto massless_at = [&](Time time) {
      const auto indoor_c = inside.at(time);
      const auto outdoor_c = outside.at(time);
      if (!indoor_c || !outdoor_c) return std::numeric_limits<double>::quiet_NaN();
      return psychro::cold_wall(Celsius{*indoor_c}, Celsius{*outdoor_c}, temperature_factor_).value;
    };

    std::vector<double> hourly_c;  // up to the hour before `next_hour`
    Time next_hour = first_hour;
    std::optional<double> remembered_c;
    for (HeldReading& reading : readings) {
      const auto indoor_c = reading.values.get(Quantity::temperature);
      const double massless_c = massless_at(reading.time);
      if (!indoor_c || std::isnan(massless_c) || probe.at(reading.time)) continue;
      if (next_hour <= reading.time) {
        next_hour = std::max<Time>(next_hour, std::chrono::floor<hours>(reading.time) - mass_.memory() + hours{1});
        for (; next_hour <= reading.time; next_hour += hours{1}) hourly_c.push_back(massless_at(next_hour));
        remembered_c = mass_.remembered_c(std::span{hourly_c}.last(static_cast<std::size_t>(mass_.memory().count())));
      }
      // In summer that wall is the warmest place, and judging it would hide the damp of the room.
      reading.values.set(Quantity::surface_temperature, std::min(mass_.face_c(remembered_c, massless_c), *indoor_c));
      if (const auto end = outdoor_ends_.upper_bound(reading.time); end != outdoor_ends_.end()) {
        reading.holds_until = std::min(reading.holds_until, *end);
      }
    }
  }

  std::shared_ptr<const History> indoors_;
  std::set<Time> outdoor_ends_;
  std::shared_ptr<const History> outdoors_;
  double temperature_factor_;
  std::string_view kind_name_;
  psychro::WallMass mass_;
};

}  // namespace

std::shared_ptr<const History> with_cold_wall(std::shared_ptr<const History> indoors, Segments outdoors,
                                              const storage::Space& space) {
  if (outdoors.empty() || !space.temperature_factor) return indoors;
  const auto kind = space.wall ? std::optional{psychro::find_wall(*space.wall).value()} : std::nullopt;
  return std::make_shared<ColdWallHistory>(std::move(indoors), std::move(outdoors), *space.temperature_factor, kind);
}

}  // namespace dewline::service
