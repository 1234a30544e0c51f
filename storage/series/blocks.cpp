#include "storage/series/blocks.hpp"

#include <map>

#include "core/block/block.hpp"
#include "storage/db/suspect_blocks.hpp"
#include "storage/series/calendar.hpp"
#include "storage/series/damage.hpp"
#include "storage/series/interval.hpp"

namespace dewline::storage::blocks {
namespace {

constexpr std::size_t enough_for_an_interval = 16;

// A page of readings usually begins in the block in which the one before it ended.
struct LastDecoded {
  std::optional<Key> key;
  std::vector<Reading> readings;
};

Entry from_row(const Row& row) {
  Entry entry{};
  row.read(entry.key, entry.range.from, entry.range.to, entry.interval);
  return entry;
}

// No block spans more than a month, which bounds the search at both ends.
std::vector<Entry> overlapping(const Snapshot& snapshot, SourceKey source, TimeRange range, std::size_t limit,
                               Order order) {
  static const OrderedSql sql{
      "SELECT key, first_time, last_time + 1, interval_s FROM block WHERE source = ? AND damaged = 0 "
      "AND last_time >= ? AND last_time < ? AND first_time < ? ORDER BY last_time {0} LIMIT ?"};
  if (range.empty()) return {};
  return select_all(snapshot, from_row, sql[order], source, range.from, range.to + std::chrono::days{31}, range.to,
                    row_limit(limit));
}

Result<std::vector<Reading>> decode(const Snapshot& snapshot, Key key) {
  const auto content = select_value<std::string>(snapshot, "SELECT content FROM block WHERE key = ?", key);
  return content ? block::decode(bytes_of(*content)) : std::vector<Reading>{};
}

// Empty for a damaged block. Valid until the next call.
std::span<const Reading> load(const Snapshot& snapshot, Key key) {
  auto& last = snapshot.connection().memo<LastDecoded>();
  if (last.key != key) {
    auto decoded = decode(snapshot, key);
    if (!decoded && snapshot.suspect_blocks()) snapshot.suspect_blocks()->add(key);
    last = {key, std::move(decoded).value_or(std::vector<Reading>{})};
  }
  return last.readings;
}

// The series of a room ask about the same blocks, one after another. Valid until the next call.
const std::vector<Quantity>& quantities_in(const Snapshot& snapshot, Key key) {
  constexpr std::size_t most_remembered = 1000;
  auto& known = snapshot.connection().memo<std::map<Key, std::vector<Quantity>>>();
  if (const auto found = known.find(key); found != known.end()) return found->second;
  if (known.size() == most_remembered) known.clear();
  const auto content = select_value<std::string>(snapshot, "SELECT content FROM block WHERE key = ?", key);
  return known[key] = block::quantities_in(bytes_of(content.value_or("")));
}

std::span<const Reading> within(std::span<const Reading> readings, TimeRange range) {
  return {std::ranges::lower_bound(readings, range.from, {}, &Reading::time),
          std::ranges::lower_bound(readings, range.to, {}, &Reading::time)};
}

// A new block becomes the only copy of its readings, so it is decoded and compared before it is stored.
// In a shared source it has no interval of its own, since the steps from one import's piece to the next are no
// sensor's.
void store(Transaction& tx, SourceKey source, std::span<const Reading> readings) {
  while (!readings.empty()) {
    const auto part = readings.first(std::min(readings.size(), block::max_readings));
    const Bytes content = block::encode(part);
    if (!std::ranges::equal(block::decode(content).value(), part)) throw std::logic_error{"A block reads back wrongly"};
    execute(tx,
            "INSERT INTO block (source, first_time, last_time, reading_count, interval_s, content) "
            "VALUES (?, ?, ?, ?, (SELECT CAST(? AS BIGINT) FROM source WHERE key = ? AND revision = 0), ?)",
            source, part.front().time, part.back().time, part.size(),
            part.size() >= enough_for_an_interval ? interval_of(part) : std::nullopt, source, content);
    readings = readings.subspan(part.size());
  }
}

std::vector<Reading> fill(std::span<const Reading> sealed, std::span<const Reading> arrivals,
                          std::vector<Reading>& changed) {
  std::vector<Reading> merged;
  merged.reserve(sealed.size() + arrivals.size());
  auto next = sealed.begin();
  for (const Reading& arrival : arrivals) {
    while (next != sealed.end() && next->time <= arrival.time) merged.push_back(*next++);
    if (merged.empty() || merged.back().time != arrival.time) merged.push_back({arrival.time});
    if (merged.back().values.fill_from(arrival.values)) changed.push_back(merged.back());
  }
  merged.insert(merged.end(), next, sealed.end());
  return merged;
}

void add_to_block(Transaction& tx, SourceKey source, Key key, std::span<const Reading> arrivals,
                  std::vector<Reading>& changed) {
  if (arrivals.empty()) return;
  const auto sealed = load(tx, key);
  const std::size_t changed_before = changed.size();
  const bool stays =
      sealed.empty() || (sealed.size() == block::max_readings && arrivals.front().time > sealed.back().time);
  if (sealed.empty()) damage::set_aside(tx, key);
  const auto merged = fill(stays ? std::span<const Reading>{} : sealed, arrivals, changed);
  if (changed.size() == changed_before) return;
  if (!stays) remove(tx, key);
  store(tx, source, merged);
}

// Each block takes the arrivals up to the start of the next, so that blocks stay few and never overlap.
void add_to_month(Transaction& tx, SourceKey source, TimeRange month, std::span<const Reading> arrivals,
                  std::vector<Reading>& changed) {
  const auto entries = list(tx, source, month);
  if (entries.empty()) store(tx, source, fill({}, arrivals, changed));
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const TimeRange share{i == 0 ? month.from : entries[i].range.from,
                          i + 1 == entries.size() ? month.to : entries[i + 1].range.from};
    add_to_block(tx, source, entries[i].key, within(arrivals, share), changed);
  }
}

}  // namespace

std::vector<Entry> list(const Snapshot& snapshot, SourceKey source, TimeRange range) {
  return overlapping(snapshot, source, range, SIZE_MAX, Order::oldest_first);
}

std::vector<Reading> read(const Snapshot& snapshot, SourceKey source, TimeRange range, std::size_t limit, Order order) {
  std::vector<Reading> found;
  while (found.size() < limit) {
    const auto next = overlapping(snapshot, source, range, 1, order);
    if (next.empty()) break;
    const auto readings = within(load(snapshot, next[0].key), range);
    const auto count = static_cast<std::ptrdiff_t>(std::min(readings.size(), limit - found.size()));
    if (found.empty()) found.reserve(std::min(limit, std::max(readings.size(), block::max_readings / 2)));
    if (order == Order::oldest_first) {
      found.insert(found.end(), readings.begin(), readings.begin() + count);
      range.from = next[0].range.to;
    } else {
      found.insert(found.end(), readings.rbegin(), readings.rbegin() + count);
      range.to = next[0].range.from;
    }
  }
  return found;
}

bool have_any(const Snapshot& snapshot, SourceKey source, TimeRange range, std::span<const Quantity> wanted) {
  return std::ranges::any_of(list(snapshot, source, range), [&](const Entry& entry) {
    return std::ranges::find_first_of(wanted, quantities_in(snapshot, entry.key)) != wanted.end();
  });
}

std::vector<Reading> add(Transaction& tx, SourceKey source, std::span<const Reading> readings) {
  std::vector<Reading> changed;
  while (!readings.empty()) {
    const TimeRange month = month_around(readings.front().time);
    const auto arrivals = within(readings, month);
    add_to_month(tx, source, month, arrivals, changed);
    readings = readings.subspan(arrivals.size());
  }
  return changed;
}

void cut_out(Transaction& tx, SourceKey source, TimeRange range) {
  for (const Entry& entry : list(tx, source, range)) {
    const auto sealed = load(tx, entry.key);
    if (sealed.empty()) {
      damage::set_aside(tx, entry.key);
      continue;
    }
    std::vector<Reading> kept{sealed.begin(), sealed.end()};
    std::erase_if(kept, [range](const Reading& reading) { return range.contains(reading.time); });
    remove(tx, entry.key);
    store(tx, source, kept);
  }
}

std::vector<Reading> take_oldest(Transaction& tx, SourceKey source, std::size_t limit) {
  const auto first = overlapping(tx, source, {}, 1, Order::oldest_first);
  if (first.empty()) return {};
  const auto sealed = load(tx, first[0].key);
  if (sealed.empty()) {
    damage::set_aside(tx, first[0].key);
    return {};
  }
  // In equal shares, so that the last is not a handful.
  const std::size_t shares = (sealed.size() + limit - 1) / limit;
  const auto taken = sealed.first(sealed.size() / shares);
  remove(tx, first[0].key);
  store(tx, source, sealed.subspan(taken.size()));
  return {taken.begin(), taken.end()};
}

std::optional<Time> start_of(const Snapshot& snapshot, SourceKey source, TimeRange range, Order order) {
  const auto first = overlapping(snapshot, source, range, 1, order);
  return first.empty() ? std::nullopt : std::optional{start_in(first[0].range.within(range), order)};
}

std::optional<Time> newest_time(const Snapshot& snapshot, SourceKey source) {
  return select_value<Time>(snapshot, "SELECT max(last_time) FROM block WHERE source = ? AND damaged = 0", source);
}

void remove(Transaction& tx, Key key) { execute(tx, "DELETE FROM block WHERE key = ?", key); }

bool remove_some(Transaction& tx, SourceKey source) {
  return execute(tx, "DELETE FROM block WHERE key IN (SELECT key FROM block WHERE source = ? LIMIT 100)", source) > 0;
}

Result<> verify(const Snapshot& snapshot, Key key) {
  const auto decoded = decode(snapshot, key);
  return decoded ? Result<>{} : pass_on(decoded);
}

}  // namespace dewline::storage::blocks
