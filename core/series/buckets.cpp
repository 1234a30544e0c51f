#include "core/series/buckets.hpp"

#include <cmath>

#include "core/base/varint.hpp"

namespace dewline::series {
namespace {

constexpr std::int64_t millis_per_step(const Field& field) {
  return std::array{1000, 100, 10, 1}.at(static_cast<std::size_t>(field.decimals));
}

Selection fields_in(const Bucket& bucket) {
  Selection present;
  for (std::size_t i = 0; i < fields.size(); ++i) present[i] = bucket.values[i].count > 0;
  return present;
}

}  // namespace

void Bucketer::finish(const TakeBucket& take) {
  if (open_) take(*open_);
  open_.reset();
}

void Bucketer::add(const Observation& observation, const TakeBucket& take) {
  if (open_ && observation.time >= open_->range.to) finish(take);
  if (!open_) open_.emplace().range = bucket_around(observation.time, step_, zone_);
  Bucket& bucket = *open_;
  ++bucket.count;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const auto value = fields[i].of(observation);
    if (!value) continue;
    const std::int64_t step = millis_per_step(fields[i]);
    const std::int64_t millis = std::llround(*value * (1000 / static_cast<double>(step))) * step;
    bucket.values[i].add({1, millis, millis, millis});
  }
}

void Bucketer::add(const Bucket& part, const TakeBucket& take) {
  if (open_ && part.range.from < open_->range.to) {
    open_->count += part.count;
    for (std::size_t i = 0; i < fields.size(); ++i) open_->values[i].add(part.values[i]);
    return;
  }
  finish(take);
  open_.emplace(part).range = bucket_around(part.range.from, step_, zone_);
}

void write_fields(json::Writer& writer, const Bucket& bucket, psychro::UnitSystem units, Selection wanted) {
  const Conversions& conversions = conversions_to(units);
  writer.field("time", bucket.range.from).field("count", bucket.count);
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const Statistics& values = bucket.values[i];
    if (values.count == 0 || !wanted[i]) continue;
    writer.key(conversions[i].key).object([&] {
      writer.field("min", conversions[i].rounded(values.min(), fields[i].decimals));
      writer.field("mean", conversions[i].rounded(values.mean(), decimals_of_mean));
      writer.field("max", conversions[i].rounded(values.max(), fields[i].decimals));
    });
  }
}

Bytes pack(std::span<const Bucket> buckets) {
  Bytes bytes;
  put_signed(bytes, std::ssize(buckets));
  for (Time previous; const Bucket& bucket : buckets) {
    put_signed(bytes, (bucket.range.from - std::exchange(previous, bucket.range.from)).count());
    put_signed(bytes, bucket.count);
    put_unsigned(bytes, fields_in(bucket).to_ullong());
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const auto& [count, sum, min, max] = bucket.values[i];
      if (count == 0) continue;
      put_signed(bytes, bucket.count - count);
      for (const std::int64_t millis : {min, max - min, sum - count * min})
        put_signed(bytes, millis / millis_per_step(fields[i]));
    }
  }
  return bytes;
}

void unpack(ByteView bytes, const TakeBucket& take) {
  VarintReader reader{bytes};
  Bucket bucket{{Time{}, Time{}}};
  for (std::int64_t left = reader.next_signed(); left > 0; --left) {
    bucket.range.to = bucket.range.from += Seconds{reader.next_signed()};
    bucket.count = reader.next_signed();
    const Selection present{reader.next_unsigned()};
    for (std::size_t i = 0; i < fields.size(); ++i) {
      bucket.values[i] = {};
      if (!present[i]) continue;
      auto& [count, sum, min, max] = bucket.values[i];
      const std::int64_t step = millis_per_step(fields[i]);
      count = bucket.count - reader.next_signed();
      min = reader.next_signed() * step;
      max = min + reader.next_signed() * step;
      sum = count * min + reader.next_signed() * step;
    }
    take(bucket);
  }
}

}  // namespace dewline::series
