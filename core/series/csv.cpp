#include "core/series/csv.hpp"

namespace dewline::series {
namespace {

constexpr std::string_view line_end = "\r\n";  // RFC 4180

struct Column {
  std::size_t index;  // in `fields`
  const psychro::Conversion* conversion;

  void append_cell(TextBuffer& text, std::optional<double> metric, int decimals) const {
    text.add(',');
    if (metric) text.add_rounded(conversion->from_metric(*metric), decimals + conversion->extra_decimals);
  }
};

std::vector<Column> columns_of(const CsvFormat& format) {
  std::vector<Column> columns;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (format.wanted[i]) columns.push_back({i, &conversions_to(format.units)[i]});
  }
  return columns;
}

}  // namespace

std::string observation_header(const CsvFormat& format) {
  std::string line = "time";
  for (const Column& column : columns_of(format)) line += ',' + column.conversion->key;
  return line.append(line_end);
}

std::string bucket_header(const CsvFormat& format) {
  std::string line = "time,count";
  for (const Column& column : columns_of(format))
    line += fmt::format(",{0}_min,{0}_mean,{0}_max", column.conversion->key);
  return line.append(line_end);
}

void append_lines(TextBuffer& text, std::span<const Observation> observations, const CsvFormat& format) {
  const auto columns = columns_of(format);
  for (const Observation& observation : observations) {
    text.add_time(observation.time, format.zone.offset_at(observation.time));
    for (const Column& column : columns) {
      column.append_cell(text, fields[column.index].of(observation), fields[column.index].decimals);
    }
    text.add(line_end);
  }
}

void append_lines(TextBuffer& text, std::span<const Bucket> buckets, const CsvFormat& format) {
  const auto columns = columns_of(format);
  for (const Bucket& bucket : buckets) {
    text.add_time(bucket.range.from, format.zone.offset_at(bucket.range.from));
    text.add(',' + std::to_string(bucket.count));
    for (const Column& column : columns) {
      const Statistics& values = bucket.values[column.index];
      if (values.count == 0) {
        text.add(",,,");
        continue;
      }
      column.append_cell(text, values.min(), fields[column.index].decimals);
      column.append_cell(text, values.mean(), 3);
      column.append_cell(text, values.max(), fields[column.index].decimals);
    }
    text.add(line_end);
  }
}

}  // namespace dewline::series
