#include "storage/series/import_packing.hpp"

#include <map>
#include <set>

#include "core/sensor/reporting_interval.hpp"
#include "storage/series/blocks.hpp"
#include "storage/series/import_pieces.hpp"
#include "storage/series/reading_rows.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/revisions.hpp"
#include "storage/series/sources.hpp"

namespace dewline::storage::import_packing {
namespace {

struct LoosePart {
  SourceKey source;
  SensorKey sensor;
  TimeRange period;
  std::size_t reading_count;
  std::optional<Seconds> interval;
};

// An import that is under way will take its place among the sources by its key, so no later one may pass it meanwhile.
SourceKey first_unfinished(const Snapshot& snapshot) {
  return select_value<SourceKey>(
             snapshot, "SELECT min(key) FROM source WHERE sensor = 0 AND state = 'hidden' AND kind = 'import'")
      .value_or(SourceKey{INT64_MAX});
}

std::optional<SensorKey> next_sensor(const Snapshot& snapshot) {
  return select_value<SensorKey>(
      snapshot, "SELECT sensor FROM import_part WHERE is_loose = 1 AND source < ? ORDER BY source LIMIT 1",
      first_unfinished(snapshot));
}

std::vector<LoosePart> oldest_loose_parts(const Snapshot& snapshot, SensorKey sensor) {
  constexpr std::int64_t enough_for_one_step = 32;
  const auto from_row = [](const Row& row) {
    LoosePart part{};
    row.read(part.source, part.sensor, part.period.from, part.period.to, part.reading_count, part.interval);
    return part;
  };
  return select_all(snapshot, from_row,
                    "SELECT source, sensor, first_time, last_time + 1, reading_count, "
                    "(SELECT interval_s FROM source WHERE key = import_part.source) FROM import_part "
                    "WHERE sensor = ? AND is_loose = 1 AND source < ? ORDER BY source LIMIT ?",
                    sensor, first_unfinished(snapshot), enough_for_one_step);
}

// A source that takes precedence over the part in hand.
struct Earlier {
  SourceKey key;
  bool is_shared;
  std::optional<Seconds> interval;
  TimeRange period;  // all time for posted readings, which may yet come for any moment

  std::vector<TimeRange> taken_in(const Snapshot& snapshot, TimeRange range) const {
    if (!is_shared) return {period};
    std::vector<TimeRange> taken;
    for (const auto& piece : import_pieces::overlapping(snapshot, key, range)) taken.push_back(piece.period);
    return taken;
  }
};

// The latest first. Uplinks come before all others whatever their key, so they are never passed.
std::vector<Earlier> sources_before(const Snapshot& snapshot, const LoosePart& part) {
  const auto from_row = [](const Row& row) {
    return Earlier{row.get<SourceKey>(0),
                   row.get<std::int64_t>(1) > 0,
                   row.get<std::optional<Seconds>>(2),
                   {row.get<std::optional<Time>>(3).value_or(earliest_time),
                    row.get<std::optional<Time>>(4).value_or(latest_time)}};
  };
  return select_all(snapshot, from_row,
                    "SELECT key, revision, interval_s, first_time, last_time + 1 "
                    "FROM source LEFT JOIN import_part ON import_part.source = source.key "
                    "WHERE source.sensor = ? AND state = 'visible' AND key < ? AND kind <> 'uplinks' ORDER BY key DESC",
                    part.sensor, part.source);
}

// Some of a part's period, and the source that is to hold it.
struct Stretch {
  TimeRange period;
  SourceKey host;
  bool is_stopped = false;
};

// Stops what lies in `taken`, and lets the rest go on.
void stop_at(std::vector<Stretch>& stretches, TimeRange taken) {
  std::vector<Stretch> divided;
  for (const Stretch& one : stretches) {
    if (one.is_stopped) {
      divided.push_back(one);
      continue;
    }
    for (const TimeRange side : {TimeRange{.to = taken.from}, taken, TimeRange{.from = taken.to}}) {
      if (const TimeRange period = one.period.within(side); !period.empty())
        divided.push_back({period, one.host, side == taken});
    }
  }
  stretches = std::move(divided);
}

// Each moment of the part sinks through the earlier sources until it meets one that has that moment already. It stays
// in the last that it passed and that is shared by parts whose values hold equally long.
std::vector<Stretch> find_hosts(const Snapshot& snapshot, const LoosePart& part) {
  std::vector<Stretch> stretches{{part.period, part.source}};
  for (const Earlier& source : sources_before(snapshot, part)) {
    for (const TimeRange taken : source.taken_in(snapshot, part.period)) stop_at(stretches, taken);
    if (!source.is_shared || gap_limit(source.interval) != gap_limit(part.interval)) continue;
    for (Stretch& one : stretches) {
      if (!one.is_stopped) one.host = source.key;
    }
  }
  std::vector<Stretch> joined;
  for (const Stretch& one : stretches) {
    if (joined.empty() || joined.back().host != one.host) joined.push_back(one);
    joined.back().period.to = one.period.to;
  }
  return joined;
}

// A shared source has one gap limit for all its readings.
bool has_one_gap_limit(const Snapshot& snapshot, const LoosePart& part) {
  return std::ranges::all_of(blocks::list(snapshot, part.source), [&](const blocks::Entry& block) {
    return !block.interval || gap_limit(block.interval) == gap_limit(part.interval);
  });
}

// One call of `pack_some`. It gathers the readings for each block, so that a block is written once for many parts.
class Packer {
 public:
  explicit Packer(Transaction& tx) : tx_(tx) {}

  bool has_enough() const {
    constexpr std::size_t readings_per_step = 5000;
    constexpr std::size_t months_per_step = 4;
    return read_count_ >= readings_per_step || months_.size() >= months_per_step;
  }

  // A part that is damaged, or that changes its pace, stays as it is.
  void take(const LoosePart& part) {
    execute(tx_, "UPDATE import_part SET is_loose = 0 WHERE source = ?", part.source);
    const auto all = readings::of_source(tx_, part.source, part.period, SIZE_MAX);
    read_count_ += all.size();
    if (all.empty() || all.size() != part.reading_count || !has_one_gap_limit(tx_, part)) return;

    const auto stretches = find_hosts(tx_, part);
    const auto days = reading_rows::days_of(tx_, part.source);
    if (stretches.size() == 1 && stretches[0].host == part.source && days.empty()) {
      add_piece({part.source, part.period, part.source});
      return;
    }
    for (const auto& open : days) reading_rows::remove_day(tx_, part.source, open.day);
    execute(tx_, "DELETE FROM block WHERE source = ?", part.source);
    for (const Stretch& one : stretches) move(part.source, one, all);
    if (arrivals_.contains(part.source)) return;
    revisions::remove(tx_, part.source);
    execute(tx_, "DELETE FROM source WHERE key = ?", part.source);
  }

  // The usual file comes after all others, and so costs the caches no more than an append does.
  void finish() {
    for (auto& [host, arrivals] : arrivals_) {
      std::ranges::sort(arrivals, {}, &Reading::time);
      const auto newest = blocks::newest_time(tx_, host);
      for (const auto& [source, month] : months_) {
        if (source != host) continue;
        const Time first = std::ranges::lower_bound(arrivals, month, {}, &Reading::time)->time;
        if (first <= newest) revisions::count_change(tx_, host, month);
      }
      blocks::add(tx_, host, arrivals);
    }
  }

 private:
  void add_piece(const import_pieces::Piece& piece) {
    import_pieces::add(tx_, piece);
    sources::revise(tx_, piece.source);
  }

  void move(SourceKey part, const Stretch& stretch, const std::vector<Reading>& all) {
    const std::span share{std::ranges::lower_bound(all, stretch.period.from, {}, &Reading::time),
                          std::ranges::lower_bound(all, stretch.period.to, {}, &Reading::time)};
    if (share.empty()) return;
    add_piece({stretch.host, {share.front().time, share.back().time + Seconds{1}}, part});
    auto& arrivals = arrivals_[stretch.host];
    arrivals.insert(arrivals.end(), share.begin(), share.end());
    for (auto next = share.begin(); next != share.end();) {
      const TimeRange month = month_around(next->time);
      months_.emplace(stretch.host, month.from);
      next = std::ranges::lower_bound(share, month.to, {}, &Reading::time);
    }
  }

  Transaction& tx_;
  std::map<SourceKey, std::vector<Reading>> arrivals_;  // by their hosts
  std::set<std::pair<SourceKey, Time>> months_;         // the starts of those in which a host has arrivals
  std::size_t read_count_ = 0;
};

}  // namespace

bool is_needed(const Snapshot& snapshot) { return next_sensor(snapshot).has_value(); }

bool pack_some(Transaction& tx) {
  const auto sensor = next_sensor(tx);
  if (!sensor) return false;
  Packer packer{tx};
  for (const LoosePart& part : oldest_loose_parts(tx, *sensor)) {
    packer.take(part);
    if (packer.has_enough()) break;
  }
  packer.finish();
  return true;
}

}  // namespace dewline::storage::import_packing
