// A file as rows of text cells, whether it is delimited text or a workbook.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/byte_source.hpp"
#include "core/base/result.hpp"

namespace dewline::logger {

struct Row {
  std::size_t line = 0;            // from 1, as an editor or a spreadsheet shows it
  std::vector<std::string> cells;  // trimmed UTF-8

  std::vector<bool> is_typed_number;  // in a workbook, where 1.234 can then only mean one thing

  std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? std::string_view{cells[column]} : std::string_view{};
  }
  // Without the empty cells at the end.
  std::size_t width() const {
    std::size_t size = cells.size();
    while (size > 0 && cells[size - 1].empty()) --size;
    return size;
  }
};

class RowReader {
 public:
  virtual ~RowReader() = default;
  // Passes over empty rows. False at the end.
  virtual Result<bool> next(Row& row) = 0;
  virtual double fraction_read() const = 0;
  virtual std::string_view encoding() const = 0;  // as far as it has read
};

// Without the spaces, of any kind, and the padding around it.
std::string_view trim_cell(std::string_view text);

struct Separator {
  std::string_view name;
  char mark;
  std::size_t least_run = 0;  // if not 0, a run of at least this many marks is one separator
};

// The source must outlive the reader.
std::unique_ptr<RowReader> read_text_rows(const ByteSource& source, Separator separator);

// An xlsx file. Date cells come out as ISO 8601 text, and percentages with their sign.
class Workbook {
 public:
  virtual ~Workbook() = default;
  static Result<std::unique_ptr<Workbook>> open(const ByteSource& source);

  virtual const std::vector<std::string>& sheet_names() const = 0;
  // The rows of these sheets, one after another. The workbook must outlive the reader.
  virtual std::unique_ptr<RowReader> read_rows(std::vector<std::size_t> sheets) const = 0;
};

}  // namespace dewline::logger
