#include "storage/series/readings.hpp"

#include <unordered_map>
#include <utility>

#include "core/base/stop.hpp"
#include "core/sensor/reporting_interval.hpp"
#include "storage/db/survey.hpp"
#include "storage/series/blocks.hpp"
#include "storage/series/heads.hpp"
#include "storage/series/interval.hpp"
#include "storage/series/reading_rows.hpp"
#include "storage/series/revisions.hpp"
#include "storage/series/sources.hpp"
#include "storage/series/tail.hpp"

namespace dewline::storage::readings {
namespace {

constexpr std::size_t enough_for_a_block = 256;

void measure_interval(Transaction& tx, SourceKey source, Head& head) {
  auto newest = of_source(tx, source, {}, interval_sample_limit, Order::newest_first);
  std::ranges::reverse(newest);
  const auto interval = interval_of(newest);
  if (head.interval == interval && head.interval_sample_size == newest.size()) return;
  head.interval = interval;
  head.interval_sample_size = newest.size();
  execute_later(tx, "UPDATE source SET interval_s = ?, interval_sample_size = ? WHERE key = ?", interval, newest.size(),
                source);
}

// A sealed month keeps its own interval, so that changing a sensor's interval does not re-judge its past.
std::vector<HeldReading> with_holds(const Snapshot& snapshot, const Source& source,
                                    const std::vector<Reading>& readings) {
  if (readings.empty()) return {};
  const auto [first, last] = std::minmax(readings.front().time, readings.back().time);
  const auto sealed = blocks::list(snapshot, source.key, {first, last + Seconds{1}});
  std::vector<HeldReading> held;
  held.reserve(readings.size());
  TimeRange same_limit{first, first};
  Seconds limit{};
  for (const Reading& reading : readings) {
    if (!same_limit.contains(reading.time)) {
      const auto block =
          std::ranges::find_if(sealed, [&](const auto& one) { return one.range.contains(reading.time); });
      same_limit = block != sealed.end() ? block->range : TimeRange{first, first};
      limit = gap_limit(block != sealed.end() && block->interval ? block->interval : source.interval);
    }
    held.emplace_back(reading, reading.time + limit);
  }
  return held;
}

// What the source has for the second of each of these ascending readings. The pages are short and skip ahead, since
// the readings may be few and far apart.
std::vector<Measurements> stored_for(const Snapshot& snapshot, SourceKey source, std::span<const Reading> readings) {
  constexpr std::size_t page_size = 64;
  std::vector<Measurements> stored(readings.size());
  for (std::size_t at = 0; at < readings.size();) {
    const std::size_t limit = std::min(page_size, readings.size() - at);
    const auto page = of_source(snapshot, source, {readings[at].time, readings.back().time + Seconds{1}}, limit);
    for (const Reading& found : page) {
      for (; at < readings.size() && readings[at].time <= found.time; ++at) {
        if (readings[at].time == found.time) stored[at] = found.values;
      }
    }
    if (page.size() < limit) break;
  }
  return stored;
}

// One call of `add`.
class Addition {
 public:
  Addition(Transaction& tx, SourceKey source) : tx_(tx), source_(source), head_(heads::of(tx, source)) {}

  // Takes ascending readings of one month. A large batch, as from an import, is sealed at once.
  void add(std::span<const Reading> arrivals) {
    const TimeRange range{arrivals.front().time, arrivals.back().time + Seconds{1}};
    if (arrivals.size() >= enough_for_a_block &&
        reading_rows::read(tx_, source_, range, 1, Order::oldest_first).empty()) {
      const auto sealed = blocks::add(tx_, source_, arrivals);
      if (!sealed.empty()) revisions::count_change(tx_, source_, range.from);
      changed_.insert(changed_.end(), sealed.begin(), sealed.end());
      head_.newest = std::max(head_.newest, std::optional{arrivals.back().time});
      head_.recent.reset();
      interval_may_differ_ = true;
      return;
    }
    const auto on_time =
        std::ranges::partition_point(arrivals, [this](const Reading& one) { return one.time <= head_.newest; });
    insert_late({arrivals.begin(), on_time});
    for (const Reading& arrival : std::span{on_time, arrivals.end()}) append(arrival);
  }

  std::vector<Reading> finish() {
    if (!changed_.empty() && (interval_may_differ_ || head_.is_learning_interval()))
      measure_interval(tx_, source_, head_);
    return std::move(changed_);
  }

 private:
  void put(const Reading& reading) {
    reading_rows::put(tx_, source_, reading);
    if (head_.recent) head_.recent->put(reading);
  }

  void append(const Reading& arrival) {
    const Day day = day_of(arrival.time);
    if (head_.open_day != day) reading_rows::open_day(tx_, source_, day);
    interval_may_differ_ = interval_may_differ_ || !head_.newest || day_of(*head_.newest) != day;
    put(arrival);
    head_.newest = arrival.time;
    head_.open_day = day;
    changed_.push_back(arrival);
  }

  void insert_late(std::span<const Reading> arrivals) {
    const auto stored = stored_for(tx_, source_, arrivals);
    std::optional<Day> revised;
    for (std::size_t at = 0; at < arrivals.size(); ++at) {
      Reading merged{arrivals[at].time, stored[at]};
      if (!merged.values.fill_from(arrivals[at].values)) continue;
      put(merged);
      const Day day = day_of(merged.time);
      if (std::exchange(revised, day) != day) reading_rows::revise_day(tx_, source_, day);
      changed_.push_back(merged);
    }
    if (!revised) return;
    revisions::count_change(tx_, source_, changed_.back().time);
    interval_may_differ_ = interval_may_differ_ || may_be_in_sample(changed_.back().time);
  }

  bool may_be_in_sample(Time time) const {
    return !head_.interval || *head_.newest - time <= *head_.interval * 2 * interval_sample_limit;
  }

  Transaction& tx_;
  SourceKey source_;
  Head& head_;
  std::vector<Reading> changed_;
  bool interval_may_differ_ = false;
};

// Of two readings for one second, the first keeps its values and takes the other's for the rest.
template <class Item, class OnFill>
std::vector<Item> fold_seconds(const std::vector<Item>& sorted, OnFill on_fill) {
  std::vector<Item> folded;
  folded.reserve(sorted.size());
  for (const Item& item : sorted) {
    if (folded.empty() || folded.back().time != item.time) {
      folded.push_back(item);
    } else if (folded.back().values.fill_from(item.values)) {
      on_fill(folded.back(), item);
    }
  }
  return folded;
}

constexpr auto nothing_more = [](Reading& /*kept*/, const Reading& /*folded*/) {};

std::vector<Reading> one_for_each_second(std::span<const Reading> readings) {
  std::vector<Reading> arrivals{readings.begin(), readings.end()};
  std::erase_if(arrivals, [](const Reading& reading) { return reading.values.empty(); });
  if (arrivals.size() <= 1) return arrivals;
  std::ranges::stable_sort(arrivals, {}, &Reading::time);
  return fold_seconds(arrivals, nothing_more);
}

// Once the page is full, this narrows `range` to end at its last reading, so that the next source reads less.
template <class Item, class OnFill>
void add_to_page(std::vector<Item>& page, std::vector<Item> more, TimeRange& range, std::size_t limit, Order order,
                 OnFill on_fill) {
  if (page.empty()) {
    page = std::move(more);
  } else if (!more.empty()) {
    std::vector<Item> both(page.size() + more.size());
    std::ranges::merge(page, more, both.begin(), [order](const Item& a, const Item& b) {
      return order == Order::oldest_first ? a.time < b.time : a.time > b.time;
    });
    page = fold_seconds(both, on_fill);
  }
  if (page.empty() || page.size() < limit) return;
  page.resize(limit);
  stop_after(range, page.back().time, order);
}

// The places in `sources` of those that may have readings in the range. The one whose readings come first often fills a
// page alone, and then the others' blocks need not be unpacked.
std::vector<std::size_t> nearest_first(const Snapshot& snapshot, const std::vector<Source>& sources, TimeRange range,
                                       Order order) {
  if (sources.size() == 1) return {0};
  std::vector<std::pair<Seconds, std::size_t>> by_distance;
  for (std::size_t at = 0; at < sources.size(); ++at) {
    Seconds distance = Seconds::max();
    for (const auto start_of : {blocks::start_of, reading_rows::start_of}) {
      if (const auto start = start_of(snapshot, sources[at].key, range, order))
        distance = std::min(distance, abs(*start - start_in(range, order)));
    }
    if (distance != Seconds::max()) by_distance.emplace_back(distance, at);
  }
  std::ranges::sort(by_distance);
  std::vector<std::size_t> places(by_distance.size());
  std::ranges::transform(by_distance, places.begin(), [](const auto& one) { return one.second; });
  return places;
}

// A row never contradicts a block, so the two can be read in whichever order fills the page sooner.
std::vector<Reading> read_source(const Snapshot& snapshot, SourceKey source, TimeRange range, std::size_t limit,
                                 Order order) {
  if (const Head* head = heads::remembered(snapshot, source); head != nullptr && head->recent) {
    if (auto known = head->recent->page(range, limit, order)) return std::move(*known);
  }
  std::array tiers{blocks::read, reading_rows::read};
  if (order == Order::newest_first) std::ranges::reverse(tiers);
  std::vector<Reading> page;
  for (const auto read : tiers)
    add_to_page(page, read(snapshot, source, range, limit, order), range, limit, order, nothing_more);
  return page;
}

std::vector<HeldReading> read_sensor(const Snapshot& snapshot, SensorKey sensor, TimeRange range, std::size_t limit,
                                     Order order) {
  const auto hold_longer = [](HeldReading& kept, const HeldReading& folded) {
    kept.holds_until = std::max(kept.holds_until, folded.holds_until);
  };
  const auto visible = sources::visible(snapshot, sensor);
  std::vector<std::vector<HeldReading>> parts(visible.size());
  for (const std::size_t at : nearest_first(snapshot, visible, range, order)) {
    parts[at] = with_holds(snapshot, visible[at], of_source(snapshot, visible[at].key, range, limit, order));
    if (!parts[at].empty() && parts[at].size() == limit) stop_after(range, parts[at].back().time, order);
  }
  std::vector<HeldReading> page;
  for (auto& part : parts) add_to_page(page, std::move(part), range, limit, order, hold_longer);
  return page;
}

// In a survey, the newest readings are read only once. Null outside one.
template <class Item, class Key>
Tail<Item>* tail_of(const Snapshot& snapshot, Key key) {
  const auto no_tails = [](const Snapshot& /*plain*/) { return std::unordered_map<Key, Tail<Item>>{}; };
  auto* tails = Survey::once(snapshot, no_tails);
  return tails != nullptr ? &(*tails)[key] : nullptr;
}

template <class Item, class Key, class Read>
std::vector<Item> page_of(const Snapshot& snapshot, Key key, TimeRange range, std::size_t limit, Order order,
                          std::size_t spare, Read read) {
  const auto read_page = [&](TimeRange part, std::size_t count) { return read(snapshot, key, part, count, order); };
  Tail<Item>* tail = tail_of<Item>(snapshot, key);
  if (tail == nullptr) return read_page(range, limit);
  if (order == Order::newest_first) return tail->page(range, limit, spare, read_page);
  auto known = tail->oldest(range, limit);
  return known ? std::move(*known) : read_page(range, limit);
}

}  // namespace

std::vector<Reading> add(Transaction& tx, SourceKey source, std::span<const Reading> readings) {
  std::vector<Reading> arrivals = one_for_each_second(readings);
  Addition addition{tx, source};
  for (auto first = arrivals.begin(); first != arrivals.end();) {
    const auto end = std::ranges::lower_bound(first, arrivals.end(), month_around(first->time).to, {}, &Reading::time);
    addition.add({first, end});
    first = end;
  }
  return addition.finish();
}

std::vector<Reading> lacking_in(const Snapshot& snapshot, std::span<const SourceKey> sources,
                                std::span<const Reading> readings) {
  std::vector<Reading> lacking = one_for_each_second(readings);
  for (const SourceKey source : sources) {
    const auto stored = stored_for(snapshot, source, lacking);
    for (std::size_t at = 0; at < lacking.size(); ++at) {
      for (const QuantityInfo& kind : quantities) {
        if (stored[at].has(kind.quantity)) lacking[at].values.clear(kind.quantity);
      }
    }
    std::erase_if(lacking, [](const Reading& reading) { return reading.values.empty(); });
  }
  return lacking;
}

std::optional<Time> nearest(const Snapshot& snapshot, SourceKey source, Time time, Seconds tolerance) {
  const auto near = of_source(snapshot, source, {time - tolerance, time + tolerance + Seconds{1}}, SIZE_MAX);
  const auto distance = [time](const Reading& reading) { return std::chrono::abs(reading.time - time); };
  return near.empty() ? std::nullopt : std::optional{std::ranges::min(near, {}, distance).time};
}

std::optional<Time> newest_time(const Snapshot& snapshot, SourceKey source) {
  if (const auto* tail = tail_of<Reading>(snapshot, source); tail != nullptr && tail->newest() != nullptr)
    return tail->newest()->time;
  const auto row = reading_rows::read(snapshot, source, {}, 1, Order::newest_first);
  return std::max(blocks::newest_time(snapshot, source), row.empty() ? std::nullopt : std::optional{row.front().time});
}

std::vector<Reading> of_source(const Snapshot& snapshot, SourceKey source, TimeRange range, std::size_t limit,
                               Order order) {
  throw_if_stopped();
  return page_of<Reading>(snapshot, source, range, limit, order, 0, read_source);
}

std::vector<HeldReading> of_sensor(const Snapshot& snapshot, SensorKey sensor, TimeRange range, std::size_t limit,
                                   Order order) {
  constexpr std::size_t spare = 8;  // a room looks a little further back, to see which of its sensors leads
  return page_of<HeldReading>(snapshot, sensor, range, limit, order, spare, read_sensor);
}

void read_ahead(const Snapshot& snapshot, std::span<const SensorKey> sensors, std::size_t count) {
  if (sensors.empty() || tail_of<HeldReading>(snapshot, sensors.front()) == nullptr) return;
  in_batches(snapshot, sensors, [&](SensorKey sensor) {
    page_of<HeldReading>(snapshot, sensor, {}, count, Order::newest_first, 1, read_sensor);
    for (const Source& source : sources::visible(snapshot, sensor)) {
      if (source.kind != SourceKind::import) of_source(snapshot, source.key, {}, 1, Order::newest_first);
    }
    return true;
  });
}

bool may_have(const Snapshot& snapshot, SensorKey sensor, TimeRange range, std::span<const Quantity> wanted) {
  const auto* tail = tail_of<HeldReading>(snapshot, sensor);
  if (const auto known = tail != nullptr ? tail->oldest(range, SIZE_MAX) : std::nullopt) {
    return std::ranges::any_of(*known, [&](const Reading& reading) {
      return std::ranges::any_of(wanted, [&](Quantity quantity) { return reading.values.has(quantity); });
    });
  }
  return !wanted.empty() && std::ranges::any_of(sources::visible(snapshot, sensor), [&](const Source& source) {
    return blocks::have_any(snapshot, source.key, range, wanted) ||
           reading_rows::have_any(snapshot, source.key, range, wanted);
  });
}

bool needs_sealing(const Snapshot& snapshot, Time before) {
  return reading_rows::first_day_before(snapshot, day_of(before)).has_value();
}

void seal_some(Transaction& tx, Time before) {
  constexpr std::size_t enough_for_one_step = 1000;  // a week, at one in ten minutes
  const auto first = reading_rows::first_day_before(tx, day_of(before));
  if (!first) return;
  const TimeRange month = month_around(range_of(first->day).from).within({.to = range_of(day_of(before)).from});
  std::vector<Reading> rows;
  for (const auto& open : reading_rows::days_of(tx, first->source, month)) {
    const auto of_day = reading_rows::read(tx, open.source, range_of(open.day), SIZE_MAX, Order::oldest_first);
    rows.insert(rows.end(), of_day.begin(), of_day.end());
    reading_rows::remove_day(tx, open.source, open.day);
    if (rows.size() >= enough_for_one_step) break;
  }
  blocks::add(tx, first->source, rows);
  heads::forget(tx, first->source);
}

}  // namespace dewline::storage::readings
