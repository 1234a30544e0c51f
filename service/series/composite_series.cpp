#include "service/series/composite_series.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

#include "storage/series/direction.hpp"

namespace dewline::service {
namespace {

using storage::Order;

// The reading as far as the segment offers it.
HeldReading offered(const Segment& segment, const HeldReading& reading) {
  HeldReading part{{reading.time, {}}, std::min(reading.holds_until, segment.period.to)};
  for (const Segment::Offer& offer : segment.offers) {
    const bool from_air = segment.air_is_surface && offer.quantity == Quantity::surface_temperature;
    if (const auto steps = reading.values.steps(from_air ? Quantity::temperature : offer.quantity)) {
      part.values.restore_steps(offer.quantity, *steps);
    }
  }
  return part;
}

// For each quantity, until when the last value of each rank holds.
class Holds {
 public:
  // In ascending time.
  void add(const Segment& segment, const HeldReading& part) {
    for (const auto& [quantity, rank] : segment.offers) {
      if (part.values.has(quantity)) until_[index_of(quantity)][rank] = part.holds_until;
    }
  }

  void clear_outranked(const Segment& segment, HeldReading& part) const {
    const auto still_holds = [&](const auto& rank_and_end) { return rank_and_end.second > part.time; };
    for (const auto& [quantity, rank] : segment.offers) {
      const auto& by_rank = until_[index_of(quantity)];
      if (std::any_of(by_rank.begin(), by_rank.lower_bound(rank), still_holds)) part.values.clear(quantity);
    }
  }

 private:
  std::array<std::map<std::size_t, Time>, quantities.size()> until_;
};

class CompositeSeries final : public History {
 public:
  struct Part {
    HeldReading reading;
    std::size_t segment;
  };

  struct Batch {
    TimeRange range;  // in which it has all that there is
    std::vector<Part> parts;
  };

  explicit CompositeSeries(Segments segments) : segments_(std::move(segments)), by_start_(segments_.size()) {
    std::iota(by_start_.begin(), by_start_.end(), std::size_t{0});
    std::ranges::stable_sort(by_start_, {}, [this](std::size_t at) { return segments_[at].period.from; });
  }

  // A reading may have no value that counts, so it can take several batches to fill a page.
  std::vector<HeldReading> page(const storage::Snapshot& snapshot, TimeRange range, std::size_t limit,
                                Order order) const override {
    std::vector<HeldReading> found;
    for (std::size_t times = 1; !range.empty() && found.size() < limit;) {
      const std::size_t size = (limit - found.size()) * times;
      const Batch batch = next_batch(snapshot, range, size, order);
      join_seconds(batch.parts, found);
      range =
          order == Order::oldest_first ? TimeRange{batch.range.to, range.to} : TimeRange{range.from, batch.range.from};
      if (size < readings_per_page) times *= 2;
    }
    if (found.size() > limit) found.resize(limit);
    return found;
  }

  void add_to(CacheDependencies& dependencies) const override {
    std::vector<const Segment*> used;
    std::set<std::size_t> ranks;
    for (const Segment& segment : segments_) {
      if (!overlap(segment.period, dependencies.range)) continue;
      used.push_back(&segment);
      for (const Segment::Offer& offer : segment.offers) ranks.insert(offer.rank);
    }
    dependencies.recipe.add(used.size());
    for (const Segment* segment : used) {
      segment->history->add_to(dependencies);
      dependencies.recipe.add(segment->period.within(dependencies.range), segment->air_is_surface,
                              segment->offers.size());
      // Only the order of the ranks matters. A later primary changes their numbers, and must not outdate the past.
      for (const auto& [quantity, rank] : segment->offers)
        dependencies.recipe.add(quantity, std::distance(ranks.begin(), ranks.find(rank)));
    }
  }

  // The values that count, from the start of the range in the direction of reading.
  Batch next_batch(const storage::Snapshot& snapshot, TimeRange range, std::size_t size, Order order) const {
    Batch batch = read_batch(snapshot, range, size, order);
    const auto is_in_batch = [&](const Segment& segment) { return overlap(segment.period, batch.range); };
    if (std::ranges::count_if(segments_, is_in_batch) < 2) return batch;
    if (order == Order::newest_first) std::ranges::reverse(batch.parts);
    drop_outranked(batch.parts, holds_before(snapshot, batch));
    if (order == Order::newest_first) std::ranges::reverse(batch.parts);
    return batch;
  }

 private:
  Batch read_batch(const storage::Snapshot& snapshot, TimeRange range, std::size_t size, Order order) const {
    const bool forward = order == Order::oldest_first;
    const auto sooner = [forward](const Part& a, const Part& b) {
      return forward ? a.reading.time < b.reading.time : a.reading.time > b.reading.time;
    };
    Batch batch{range};
    for (std::size_t i = 0; i < by_start_.size(); ++i) {
      const std::size_t at = by_start_[forward ? i : by_start_.size() - 1 - i];
      const Segment& segment = segments_[at];
      if (!overlap(batch.range, segment.period)) continue;
      const auto readings = segment.history->page(snapshot, batch.range.within(segment.period), size, order);
      if (readings.size() == size) storage::stop_after(batch.range, readings.back().time, order);
      std::vector<Part> its_parts;
      for (const HeldReading& reading : readings) {
        const HeldReading part = offered(segment, reading);
        if (!part.values.empty()) its_parts.push_back({part, at});
      }
      std::vector<Part> merged(batch.parts.size() + its_parts.size());
      std::ranges::merge(batch.parts, its_parts, merged.begin(), sooner);
      batch.parts = std::move(merged);
    }
    std::erase_if(batch.parts, [&](const Part& part) { return !batch.range.contains(part.reading.time); });
    return batch;
  }

  // What holds as the batch begins, as far as it may hide any of the batch's values.
  Holds holds_before(const storage::Snapshot& snapshot, const Batch& batch) const {
    std::array<std::size_t, quantities.size()> worst_rank{};
    for (const Part& part : batch.parts) {
      for (const auto& [quantity, rank] : segments_[part.segment].offers) {
        std::size_t& worst = worst_rank[index_of(quantity)];
        if (part.reading.values.has(quantity)) worst = std::max(worst, rank);
      }
    }
    const auto may_hide = [&](const Segment::Offer& offer) {
      return offer.rank < worst_rank[index_of(offer.quantity)];
    };
    Holds holds;
    for (const Segment& segment : segments_) {
      if (!segment.period.contains(batch.range.from) || std::ranges::none_of(segment.offers, may_hide)) continue;
      const TimeRange before = segment.period.within({batch.range.from - longest_hold, batch.range.from});
      if (before.empty()) continue;
      const auto newest = segment.history->page(snapshot, before, 1, Order::newest_first);
      if (newest.empty()) continue;
      // The newest reading usually tells all, which saves reading two days for every page.
      const HeldReading last = offered(segment, newest.front());
      const auto is_known = [&](const Segment::Offer& offer) {
        return !may_hide(offer) || last.values.has(offer.quantity);
      };
      if (!std::ranges::all_of(segment.offers, is_known)) {
        for_each_reading(snapshot, *segment.history, before,
                         [&](const HeldReading& reading) { holds.add(segment, offered(segment, reading)); });
      }
      holds.add(segment, last);
    }
    return holds;
  }

  // Takes ascending parts.
  void drop_outranked(std::vector<Part>& parts, Holds holds) const {
    auto not_held = parts.begin();
    for (Part& part : parts) {
      for (; not_held != parts.end() && not_held->reading.time == part.reading.time; ++not_held) {
        holds.add(segments_[not_held->segment], not_held->reading);
      }
      holds.clear_outranked(segments_[part.segment], part.reading);
    }
    std::erase_if(parts, [](const Part& part) { return part.reading.values.empty(); });
  }

  // A reading has one limit for all its values. It is the slowest sensor's, but never past any segment's end.
  void join_seconds(const std::vector<Part>& parts, std::vector<HeldReading>& joined) const {
    for (auto part = parts.begin(); part != parts.end();) {
      HeldReading reading = part->reading;
      Time first_end = segments_[part->segment].period.to;
      for (++part; part != parts.end() && part->reading.time == reading.time; ++part) {
        reading.values.fill_from(part->reading.values);
        reading.holds_until = std::max(reading.holds_until, part->reading.holds_until);
        first_end = std::min(first_end, segments_[part->segment].period.to);
      }
      reading.holds_until = std::min(reading.holds_until, first_end);
      joined.push_back(reading);
    }
  }

  Segments segments_;
  std::vector<std::size_t> by_start_;  // indices of `segments_`
};

// Makes one run of those that differ only in their quantity.
std::vector<SegmentRun> joined(std::vector<SegmentRun> runs) {
  const auto place = [](const SegmentRun& run) { return std::tuple{run.period.from, run.period.to, run.segment}; };
  std::ranges::stable_sort(runs, {}, place);
  std::vector<SegmentRun> all;
  for (SegmentRun& run : runs) {
    if (!all.empty() && place(all.back()) == place(run)) {
      all.back().quantities.push_back(run.quantities.front());
    } else {
      all.push_back(std::move(run));
    }
  }
  return all;
}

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

std::vector<SegmentRun> runs_of(const storage::Snapshot& snapshot, Segments segments, TimeRange range) {
  const CompositeSeries series{std::move(segments)};
  std::vector<SegmentRun> runs;                                      // each of one quantity
  std::array<std::optional<std::size_t>, quantities.size()> newest;  // indices of `runs`
  while (!range.empty()) {
    const auto batch = series.next_batch(snapshot, range, readings_per_page, Order::oldest_first);
    for (const auto& [reading, segment] : batch.parts) {
      for (const QuantityInfo& kind : quantities) {
        if (!reading.values.has(kind.quantity)) continue;
        auto& at = newest[index_of(kind.quantity)];
        if (!at || runs[*at].segment != segment) {
          at = runs.size();
          runs.push_back({segment, moment(reading.time), {kind.quantity}});
        }
        runs[*at].period.to = reading.time + Seconds{1};
      }
    }
    range.from = batch.range.to;
  }
  return joined(std::move(runs));
}

}  // namespace dewline::service
