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

void CsvWriter::add_line(TextBuffer& text, const Observation& observation) const {
  text.add_time(observation.time, zone_.offset_at(observation.time));
  for (const Column& column : columns_) {
    column.add_cell(text, fields[column.index].of(observation), fields[column.index].decimals);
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
