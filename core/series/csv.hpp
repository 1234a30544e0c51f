// Observations and buckets as CSV.
#pragma once

#include <string>
#include <vector>

#include "core/base/text_buffer.hpp"
#include "core/series/buckets.hpp"

namespace dewline::series {

struct CsvFormat {
  psychro::UnitSystem units = psychro::UnitSystem::metric;
  TimeZone zone;
  Selection wanted = all_fields;
};

class CsvWriter {
 public:
  explicit CsvWriter(const CsvFormat& format);

  std::string observation_header() const;
  std::string bucket_header() const;

  void add_line(TextBuffer& text, const Observation& observation);
  void add_line(TextBuffer& text, const Bucket& bucket) const;

 private:
  struct KnownCell {
    std::optional<std::int32_t> steps;
    ShortText text;
  };

  struct Column {
    std::size_t index;  // in `fields`
    const psychro::Conversion* conversion;
    std::vector<KnownCell> known_cells;  // a sensor's year holds only some hundreds of different values

    void add_cell(TextBuffer& text, std::optional<double> metric, int decimals) const;
    void add_measured_cell(TextBuffer& text, const Measurements& measured, Quantity quantity);
  };

  TimeZone zone_;
  std::vector<Column> columns_;
};

}  // namespace dewline::series
