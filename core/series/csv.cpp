#include "core/series/csv.hpp"

namespace dewline::series {
namespace {

constexpr std::string_view line_end = "\r\n";  // RFC 4180

}  // namespace

CsvWriter::CsvWriter(const CsvFormat& format) : zone_(format.zone) {
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (format.wanted[i]) columns_.push_back({i, &conversions_to(format.units)[i]});
  }
}

std::string CsvWriter::observation_header() const {
  std::string line = "time";
  for (const Column& column : columns_) line += ',' + column.conversion->key;
  return line.append(line_end);
}

std::string CsvWriter::bucket_header() const {
  std::string line = "time,count";
  for (const Column& column : columns_) line += fmt::format(",{0}_min,{0}_mean,{0}_max", column.conversion->key);
  return line.append(line_end);
}

inline void CsvWriter::Column::add_cell(TextBuffer& text, std::optional<double> metric, int decimals) const {
  text.add(',');
  if (metric) text.add_rounded(conversion->from_metric(*metric), decimals + conversion->extra_decimals);
}

inline void CsvWriter::Column::add_measured_cell(TextBuffer& text, const Measurements& measured, Quantity quantity) {
  constexpr std::uint32_t most_known_cells = 1021;  // a prime, since a coarse sensor's steps share a factor
  if (!measured.has(quantity)) {
    text.add(',');
    return;
  }
  const std::int32_t steps = measured.steps(quantity).value_or(0);
  if (known_cells.empty()) known_cells.resize(most_known_cells);
  KnownCell& known = known_cells[static_cast<std::uint32_t>(steps) % most_known_cells];
  if (known.steps == steps) {
    text.add(known.text);
    return;
  }
  const std::size_t size_before = text.size();
  add_cell(text, measured.get(quantity), fields[index].decimals);
  if (const std::string_view cell = text.after(size_before); cell.size() <= known.text.characters.size()) {
    known.steps = steps;
    known.text.size = static_cast<std::uint8_t>(cell.copy(known.text.characters.data(), cell.size()));
  }
}

void CsvWriter::add_line(TextBuffer& text, const Observation& observation) {
  text.add_time(observation.time, zone_.offset_at(observation.time));
  for (Column& column : columns_) {
    const Field& field = fields[column.index];
    if (field.quantity) {
      column.add_measured_cell(text, observation.measured, *field.quantity);
    } else {
      column.add_cell(text, field.of(observation), field.decimals);
    }
  }
  text.add(line_end);
}

void CsvWriter::add_line(TextBuffer& text, const Bucket& bucket) const {
  text.add_time(bucket.range.from, zone_.offset_at(bucket.range.from));
  text.add(',' + std::to_string(bucket.count));
  for (const Column& column : columns_) {
    const Statistics& values = bucket.values[column.index];
    if (values.count == 0) {
      text.add(",,,");
      continue;
    }
    column.add_cell(text, values.min(), fields[column.index].decimals);
    column.add_cell(text, values.mean(), 3);
    column.add_cell(text, values.max(), fields[column.index].decimals);
  }
  text.add(line_end);
}

}  // namespace dewline::series
