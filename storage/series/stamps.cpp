#include "storage/series/stamps.hpp"

#include "core/sensor/reporting_interval.hpp"
#include "storage/db/sql.hpp"
#include "storage/db/survey.hpp"
#include "storage/series/readings.hpp"

namespace dewline::storage {
namespace {

// A source's revisions only ever rise, and so does their sum. A block's values hold as long as its source's unless the
// intervals differ and one of them is slow, and a block that changes gets a higher key.
constexpr std::string_view sources_sql = R"(
    SELECT key, interval_s,
      (SELECT coalesce(sum(revision), 0) FROM month_revision WHERE source = s.key),
      (SELECT coalesce(sum(b.key), 0) FROM block b WHERE b.source = s.key AND b.damaged = 0
        AND b.interval_s <> coalesce(s.interval_s, 0) AND (b.interval_s > ? OR s.interval_s > ?)),
      (SELECT max(last_time) FROM block WHERE source = s.key AND damaged = 0),
      (SELECT max(day) FROM reading_day WHERE source = s.key)
    FROM source s WHERE sensor = ? AND state = 'visible' ORDER BY key)";

std::vector<SourceStamp> load(const Snapshot& snapshot, SensorKey sensor) {
  const auto from_row = [&](const Row& row) {
    SourceKey key{};
    std::optional<Seconds> interval;
    std::int64_t revisions = 0;
    std::int64_t odd_blocks = 0;
    std::optional<Time> newest;
    std::optional<std::int64_t> last_day_with_rows;
    row.read(key, interval, revisions, odd_blocks, newest, last_day_with_rows);
    if (last_day_with_rows) {
      for (const Reading& last : readings::of_source(snapshot, key, {}, 1, Order::newest_first)) newest = last.time;
    }
    return SourceStamp{Fingerprint{}.add(key, gap_limit(interval), revisions), Fingerprint{}.add(odd_blocks),
                       newest.value_or(earliest_time), interval};
  };
  const Seconds slow = gap_limit(std::nullopt) / 2;
  return select_all(snapshot, from_row, sources_sql, slow, slow, sensor);
}

}  // namespace

std::vector<SourceStamp> stamps_of(const Snapshot& snapshot, SensorKey sensor) {
  using BySensor = std::unordered_map<SensorKey, std::vector<SourceStamp>>;
  BySensor* known = Survey::once(snapshot, [](const Snapshot& /*plain*/) { return BySensor{}; });
  if (known == nullptr) return load(snapshot, sensor);
  if (const auto found = known->find(sensor); found != known->end()) return found->second;
  return known->emplace(sensor, load(snapshot, sensor)).first->second;
}

}  // namespace dewline::storage
