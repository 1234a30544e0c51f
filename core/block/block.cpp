#include "core/block/block.hpp"

#include <zstd.h>

#include <algorithm>
#include <memory>
#include <numeric>

#include "core/base/checksum.hpp"
#include "core/base/varint.hpp"

namespace dewline::block {
namespace {

using Column = std::vector<std::int64_t>;

constexpr std::uint8_t format_version = 1;
constexpr std::size_t max_varint_bytes = 10;

// Sensor noise holds short chance repeats, which cost more as matches than as plain symbols, while a coarse sensor's
// steady values hold true ones. So both are tried. Gives the input back if it does not shrink.
Bytes compress(const Bytes& raw) {
  const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context{ZSTD_createCCtx(), ZSTD_freeCCtx};
  Bytes best = raw;
  for (const auto& [level, min_match] : {std::pair{1, 7}, {9, 7}, {16, 4}}) {
    ZSTD_CCtx_setParameter(context.get(), ZSTD_c_compressionLevel, level);
    ZSTD_CCtx_setParameter(context.get(), ZSTD_c_minMatch, min_match);
    Bytes packed(ZSTD_compressBound(raw.size()));
    const std::size_t size = ZSTD_compress2(context.get(), packed.data(), packed.size(), raw.data(), raw.size());
    if (ZSTD_isError(size) != 0) throw std::runtime_error{ZSTD_getErrorName(size)};
    packed.resize(size);
    if (size < best.size()) best = std::move(packed);
  }
  return best;
}

bool decompress(ByteView packed, Bytes& raw) {
  thread_local const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context{ZSTD_createDCtx(), ZSTD_freeDCtx};
  return ZSTD_decompressDCtx(context.get(), raw.data(), raw.size(), packed.data(), packed.size()) == raw.size();
}

std::int64_t median_of(Column numbers) {
  const auto middle = numbers.begin() + std::ssize(numbers) / 2;
  std::ranges::nth_element(numbers, middle);
  return numbers.empty() ? 0 : *middle;
}

// Each step is stored in units of the sensor's resolution, less the usual step, which leaves numbers near zero.
void put_column(Bytes& bytes, const Column& column) {
  Column steps(column.size() - 1);
  std::int64_t unit = 0;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    steps[i] = column[i + 1] - column[i];
    unit = std::gcd(unit, steps[i]);
  }
  unit = std::max<std::int64_t>(unit, 1);
  const std::int64_t usual_step = median_of(steps);
  Bytes raw;
  for (const std::int64_t step : steps) put_signed(raw, (step - usual_step) / unit);
  const Bytes stored = compress(raw);
  for (const std::int64_t number : {column.front(), usual_step, unit}) put_signed(bytes, number);
  put_unsigned(bytes, raw.size());
  put_unsigned(bytes, stored.size());
  bytes.insert(bytes.end(), stored.begin(), stored.end());
}

struct StoredColumn {
  explicit StoredColumn(VarintReader& reader)
      : first(static_cast<std::uint64_t>(reader.next_signed())),
        usual_step(static_cast<std::uint64_t>(reader.next_signed())),
        unit(static_cast<std::uint64_t>(reader.next_signed())),
        raw_size(reader.next_unsigned()),
        stored(reader.next_bytes(reader.next_unsigned())) {}

  // Sums are unsigned, so that no bytes can make them overflow.
  std::uint64_t first;
  std::uint64_t usual_step;
  std::uint64_t unit;
  std::uint64_t raw_size;
  ByteView stored;
};

// The caller checks the results.
bool read_column(VarintReader& reader, std::size_t count, Column& column) {
  const auto [first, usual_step, unit, raw_size, stored] = StoredColumn{reader};
  if (reader.overran() || raw_size > count * max_varint_bytes) return false;
  Bytes raw(stored.size() == raw_size ? 0 : static_cast<std::size_t>(raw_size));
  if (stored.size() != raw_size && !decompress(stored, raw)) return false;

  VarintReader steps{stored.size() == raw_size ? stored : ByteView{raw}};
  column.resize(count);
  std::uint64_t number = first;
  column.front() = static_cast<std::int64_t>(number);
  for (std::int64_t& next : std::span{column}.subspan(1)) {
    number += usual_step + unit * static_cast<std::uint64_t>(steps.next_signed());
    next = static_cast<std::int64_t>(number);
  }
  return steps.at_end() && !steps.overran();
}

bool ascends_within(const Column& column, std::int64_t first, std::int64_t last) {
  return column.front() >= first && column.back() <= last &&
         std::ranges::adjacent_find(column, std::greater_equal{}) == column.end();
}

bool read_quantity(VarintReader& reader, std::vector<Reading>& readings) {
  const std::uint64_t index = reader.next_unsigned();
  const std::uint64_t count = reader.next_unsigned();
  if (index >= quantities.size() || count == 0 || count > readings.size()) return false;
  Column places;
  Column values;
  const auto size = static_cast<std::size_t>(count);
  const bool sparse = size < readings.size();
  if (sparse && !(read_column(reader, size, places) && ascends_within(places, 0, std::ssize(readings) - 1)))
    return false;
  if (!read_column(reader, size, values)) return false;
  const QuantityInfo& kind = quantities[static_cast<std::size_t>(index)];
  for (std::size_t i = 0; i < size; ++i) {
    Reading& reading = readings[sparse ? static_cast<std::size_t>(places[i]) : i];
    reading.values.restore_steps(kind.quantity, static_cast<std::int32_t>(values[i]));
  }
  return true;
}

bool read_readings(VarintReader reader, std::vector<Reading>& readings) {
  const std::uint64_t count = reader.next_unsigned();
  Column times;
  if (count == 0 || count > max_readings || !read_column(reader, static_cast<std::size_t>(count), times)) return false;
  if (!ascends_within(times, to_unix(earliest_time), to_unix(latest_time))) return false;
  readings.assign(times.size(), Reading{});
  for (std::size_t i = 0; i < times.size(); ++i) readings[i].time = from_unix(times[i]);
  while (!reader.at_end()) {
    if (!read_quantity(reader, readings)) return false;
  }
  return true;
}

}  // namespace

Bytes encode(std::span<const Reading> readings) {
  if (readings.empty() || readings.size() > max_readings) throw std::logic_error{"A block of this size is unreadable."};
  Bytes bytes{format_version};
  put_unsigned(bytes, readings.size());
  Column times;
  for (const Reading& reading : readings) times.push_back(to_unix(reading.time));
  put_column(bytes, times);
  for (const QuantityInfo& kind : quantities) {
    Column places;
    Column values;
    for (std::int64_t place = 0; const Reading& reading : readings) {
      if (const auto steps = reading.values.steps(kind.quantity)) {
        places.push_back(place);
        values.push_back(*steps);
      }
      ++place;
    }
    if (values.empty()) continue;
    put_unsigned(bytes, index_of(kind.quantity));
    put_unsigned(bytes, values.size());
    if (values.size() < readings.size()) put_column(bytes, places);
    put_column(bytes, values);
  }
  return with_checksum(std::move(bytes));
}

Result<std::vector<Reading>> decode(ByteView bytes) {
  const ByteView content = without_checksum(bytes).value_or(ByteView{});
  if (content.empty()) return invalid("its checksum is wrong");
  if (content.front() != format_version) return invalid("its format {} is unknown", content.front());
  std::vector<Reading> readings;
  if (!read_readings(VarintReader{content.subspan(1)}, readings)) return invalid("its columns are malformed");
  return readings;
}

std::vector<Quantity> quantities_in(ByteView bytes) {
  const ByteView content = without_checksum(bytes).value_or(ByteView{});
  if (content.empty() || content.front() != format_version) return {};
  VarintReader reader{content.subspan(1)};
  const auto skip_column = [&] { return StoredColumn{reader}; };
  const std::uint64_t reading_count = reader.next_unsigned();
  skip_column();
  std::vector<Quantity> found;
  while (!reader.at_end()) {
    const std::uint64_t index = reader.next_unsigned();
    if (reader.next_unsigned() < reading_count) skip_column();
    skip_column();
    if (reader.overran() || index >= quantities.size()) return {};
    found.push_back(static_cast<Quantity>(index));
  }
  return found;
}

}  // namespace dewline::block
