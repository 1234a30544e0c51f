#include "storage/series/version.hpp"

#include "core/sensor/reporting_interval.hpp"
#include "storage/series/blocks.hpp"
#include "storage/series/reading_rows.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/sources.hpp"

namespace dewline::storage {

void Version::include(const Snapshot& snapshot, SensorKey sensor) {
  for (const Source& source : sources::visible(snapshot, sensor)) {
    OfSource& version =
        sources_.emplace_back(OfSource{Fingerprint{}.add(source.key, gap_limit(source.interval)), earliest_time});
    // Widened to whole days, because sealing a day resets its revision count.
    for (const auto& [key, range, interval] : blocks::list(snapshot, source.key)) {
      const TimeRange days{range_of(day_of(range.from)).from, range_of(day_of(range.to - Seconds{1})).to};
      version.parts.push_back({days, static_cast<std::int64_t>(key), 0});
    }
    for (const auto& open : reading_rows::days_of(snapshot, source.key)) {
      version.parts.push_back({range_of(open.day), 0, open.revision});
    }
    version.newest = readings::newest_time(snapshot, source.key).value_or(earliest_time);
    for (const Part& part : version.parts) extent_.from = std::min(extent_.from, part.range.from);
    extent_.to = std::max(extent_.to, version.newest + Seconds{1});
  }
}

Fingerprint Version::of(TimeRange range) const {
  Fingerprint fingerprint;
  for (const OfSource& source : sources_) {
    for (const Part& part : source.parts) {
      if (part.range.within(range).empty()) continue;
      fingerprint.add(source.identity, std::min(source.newest, range.to), part.range.from, part.block_key,
                      part.revision);
    }
  }
  return fingerprint;
}

Fingerprint Version::apart_from_appends() const {
  Fingerprint fingerprint;
  for (const OfSource& source : sources_) {
    fingerprint.add(source.identity);
    for (const Part& part : source.parts) {
      if (part.block_key != 0 || part.revision != 0) fingerprint.add(part.range.from, part.block_key, part.revision);
    }
  }
  return fingerprint;
}

}  // namespace dewline::storage
