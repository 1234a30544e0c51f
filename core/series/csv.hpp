// Rows as CSV, by RFC 4180.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/series/columns.hpp"

namespace dewline::series {

class CsvWriter {
 public:
  // The form with a decimal comma is for Excel. It has semicolons between the cells, and a byte order mark.
  explicit CsvWriter(bool decimal_comma = false) : separator_(decimal_comma ? ';' : ',') {}

  // `time` comes before these.
  std::string header(const std::vector<std::string>& headings) const;

  // From now on, each line has these two cells after its time.
  void set_subject(std::string_view id, std::string_view name);

  void append_line(std::string& text, const Row& row) const;

 private:
  char separator_;
  std::string subject_cells_;
};

}  // namespace dewline::series
