// The least, mean and greatest of each field over a stretch of time.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>

#include "core/base/bytes.hpp"
#include "core/series/observation.hpp"
#include "core/series/step.hpp"

namespace dewline::series {

// In thousandths, so that sums are exact, and a month comes out the same from its readings as from its days.
struct Statistics {
  std::int64_t count = 0;
  std::int64_t milli_sum = 0;
  std::int64_t milli_min = std::numeric_limits<std::int64_t>::max();
  std::int64_t milli_max = std::numeric_limits<std::int64_t>::min();

  void add(const Statistics& other) {
    count += other.count;
    milli_sum += other.milli_sum;
    milli_min = std::min(milli_min, other.milli_min);
    milli_max = std::max(milli_max, other.milli_max);
  }
  double min() const { return static_cast<double>(milli_min) / 1000; }
  double max() const { return static_cast<double>(milli_max) / 1000; }
  double mean() const { return static_cast<double>(milli_sum) / static_cast<double>(1000 * count); }
};

inline constexpr int decimals_of_mean = 3;

struct Bucket {
  TimeRange range;
  std::int64_t count = 0;
  std::array<Statistics, fields.size()> values;
};

using TakeBucket = std::function<void(const Bucket&)>;

// Takes observations, or smaller buckets that each lie within one of its own, in ascending time. A stretch with none
// gives no bucket.
class Bucketer {
 public:
  Bucketer(Step step, TimeZone zone) : step_(step), zone_(std::move(zone)) {}

  // Each gives `take` the bucket that it ends, if any.
  void add(const Observation& observation, const TakeBucket& take);
  void add(const Bucket& part, const TakeBucket& take);
  void finish(const TakeBucket& take);

 private:
  Step step_;
  TimeZone zone_;
  std::optional<Bucket> open_;
};

// Writes into an open object.
void write_fields(json::Writer& writer, const Bucket& bucket, psychro::UnitSystem units, Selection wanted = all_fields);

// Compact, for a cache. Each bucket's range comes back as its start alone.
Bytes pack(std::span<const Bucket> buckets);
void unpack(ByteView bytes, const TakeBucket& take);

}  // namespace dewline::series
