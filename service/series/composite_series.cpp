#include "service/series/composite_series.hpp"

#include <algorithm>

#include "core/psychro/advice.hpp"
#include "core/sensor/reporting_interval.hpp"

#include "storage/series/direction.hpp"

namespace dewline::service {
namespace {

using storage::Order;

Measurements supplied(const Segment& segment, const Measurements& measured) {
  Measurements values;
  for (const Quantity quantity : segment.quantities) {
    const bool from_air = segment.air_is_surface && quantity == Quantity::surface_temperature;
    if (const auto steps = measured.steps(from_air ? Quantity::temperature : quantity)) {
      values.restore_steps(quantity, *steps);
    }
  }
  return values;
}

class CompositeSeries final : public History {
 public:
  explicit CompositeSeries(Segments segments) : segments_(std::move(segments)) {
    std::ranges::sort(segments_, {}, [](const Segment& segment) { return segment.period.from; });
  }

  // A reading may have none of the supplied quantities, so it can take several batches to fill a page.
  std::vector<HeldReading> page(const storage::Snapshot& snapshot, TimeRange range, std::size_t limit,
                                Order order) const override {
    std::vector<HeldReading> found;
    for (std::size_t size = limit; !range.empty() && found.size() < limit;) {
      const Batch batch = read_batch(snapshot, range, size, order);
      join_seconds(batch.parts, found);
      range =
          order == Order::oldest_first ? TimeRange{batch.range.to, range.to} : TimeRange{range.from, batch.range.from};
      if (size < readings_per_page) size *= 2;
    }
    if (found.size() > limit) found.resize(limit);
    return found;
  }

  void add_to(CacheDependencies& dependencies) const override {
    dependencies.recipe.add(segments_.size());
    for (const Segment& segment : segments_) {
      segment.history->add_to(dependencies);
      dependencies.recipe.add(segment.period, segment.air_is_surface, segment.quantities.size());
      for (const Quantity quantity : segment.quantities) dependencies.recipe.add(quantity);
    }
  }

 private:
  struct Part {
    HeldReading reading;
    Time segment_ends;
  };

  struct Batch {
    TimeRange range;  // in which it has all that there is
    std::vector<Part> parts;
  };

  Batch read_batch(const storage::Snapshot& snapshot, TimeRange range, std::size_t size, Order order) const {
    const bool forward = order == Order::oldest_first;
    const auto sooner = [forward](const Part& a, const Part& b) {
      return forward ? a.reading.time < b.reading.time : a.reading.time > b.reading.time;
    };
    Batch batch{range};
    for (std::size_t i = 0; i < segments_.size(); ++i) {
      const Segment& segment = segments_[forward ? i : segments_.size() - 1 - i];
      if (!overlap(batch.range, segment.period)) continue;
      const auto readings = segment.history->page(snapshot, batch.range.within(segment.period), size, order);
      if (readings.size() == size) storage::stop_after(batch.range, readings.back().time, order);
      std::vector<Part> its_parts;
      for (HeldReading reading : readings) {
        reading.values = supplied(segment, reading.values);
        if (!reading.values.empty()) its_parts.push_back({reading, segment.period.to});
      }
      std::vector<Part> merged(batch.parts.size() + its_parts.size());
      std::ranges::merge(batch.parts, its_parts, merged.begin(), sooner);
      batch.parts = std::move(merged);
    }
    std::erase_if(batch.parts, [&](const Part& part) { return !batch.range.contains(part.reading.time); });
    return batch;
  }

  // A reading has one limit for all its values. It is the slowest sensor's, but never past any supply's end.
  static void join_seconds(const std::vector<Part>& parts, std::vector<HeldReading>& joined) {
    for (auto part = parts.begin(); part != parts.end();) {
      HeldReading reading = part->reading;
      Time first_end = part->segment_ends;
      for (++part; part != parts.end() && part->reading.time == reading.time; ++part) {
        reading.values.fill_from(part->reading.values);
        reading.holds_until = std::max(reading.holds_until, part->reading.holds_until);
        first_end = std::min(first_end, part->segment_ends);
      }
      reading.holds_until = std::min(reading.holds_until, first_end);
      joined.push_back(reading);
    }
  }

  Segments segments_;
};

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

class ColdWallHistory final : public History {
 public:
  ColdWallHistory(std::shared_ptr<const History> indoors, Segments outdoors, double temperature_factor)
      : indoors_(std::move(indoors)),
        outdoor_segments_(std::move(outdoors)),
        outdoors_(outdoor_segments_),
        temperature_factor_(temperature_factor) {}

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
    outdoors_.add_to(dependencies);
    dependencies.recipe.add(temperature_factor_);
  }

 private:
  void add_wall(const storage::Snapshot& snapshot, std::vector<HeldReading>& readings) const {
    const Time look_back = readings.front().time - gap_limit(std::chrono::years{1});
    Track outside{Quantity::temperature};
    Track probe{Quantity::surface_temperature};
    for_each_reading(snapshot, outdoors_, {look_back, readings.back().time + Seconds{1}},
                     [&](const HeldReading& reading) { outside.add(reading); });
    for_each_reading(snapshot, *indoors_, {look_back, readings.front().time},
                     [&](const HeldReading& reading) { probe.add(reading); });
    for (HeldReading& reading : readings) {
      probe.add(reading);
      const auto indoor_c = reading.values.get(Quantity::temperature);
      const auto outdoor_c = outside.at(reading.time);
      if (!indoor_c || !outdoor_c || probe.at(reading.time)) continue;
      // In summer that wall is the warmest place, and judging it would hide the damp of the room.
      const Celsius wall = psychro::cold_wall(Celsius{*indoor_c}, Celsius{*outdoor_c}, temperature_factor_);
      reading.values.set(Quantity::surface_temperature, std::min(wall.value, *indoor_c));
      for (const Segment& segment : outdoor_segments_) {
        if (segment.period.contains(reading.time))
          reading.holds_until = std::min(reading.holds_until, segment.period.to);
      }
    }
  }

  std::shared_ptr<const History> indoors_;
  Segments outdoor_segments_;
  CompositeSeries outdoors_;
  double temperature_factor_;
};

}  // namespace

void add_segment(Segments& segments, Segment segment, const Periods& holes) {
  for (const TimeRange part : without(segment.period, holes)) {
    segment.period = part;
    segments.push_back(segment);
  }
}

std::shared_ptr<const History> composite_of(Segments segments) {
  return std::make_shared<CompositeSeries>(std::move(segments));
}

std::shared_ptr<const History> with_cold_wall(std::shared_ptr<const History> indoors, Segments outdoors,
                                              double temperature_factor) {
  if (outdoors.empty()) return indoors;
  return std::make_shared<ColdWallHistory>(std::move(indoors), std::move(outdoors), temperature_factor);
}

}  // namespace dewline::service
