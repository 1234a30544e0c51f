// Observations and buckets as CSV.
#pragma once

#include <string>

#include "core/series/buckets.hpp"
#include "core/text_buffer.hpp"

namespace dewline::series {

struct CsvFormat {
  psychro::UnitSystem units = psychro::UnitSystem::metric;
  TimeZone zone;
  Selection wanted = all_fields;
};

std::string observation_header(const CsvFormat& format);
std::string bucket_header(const CsvFormat& format);

void append_lines(TextBuffer& text, std::span<const Observation> observations, const CsvFormat& format);
void append_lines(TextBuffer& text, std::span<const Bucket> buckets, const CsvFormat& format);

}  // namespace dewline::series
