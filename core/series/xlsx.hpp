// Rows as an xlsx workbook (ECMA-376) that can be sent while it is made. libxlsxwriter gives no byte before the last
// row.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/zip_stream.hpp"
#include "core/series/columns.hpp"

namespace dewline::series {

// Text that an xlsx file can hold.
std::string xml_text(std::string_view text);

class XlsxWriter {
 public:
  static constexpr std::size_t max_rows_per_sheet = 1'048'575;  // below the headings

  // `subject_heading` heads the subjects' ids, and `headings` the cells of a row.
  XlsxWriter(std::string subject_heading, const std::vector<std::string>& headings);

  // Comes before the first row, and whenever a sheet is full. It hides the cells that are not used.
  void begin_sheet(const std::vector<bool>& is_used);

  void set_subject(std::string_view id, std::string_view name);
  void add(const Row& row);
  void finish();

  // The next bytes of the file. There are always some, until all have been taken.
  Result<std::string> take();

 private:
  void open_sheet();
  void close_sheet();
  void begin_row();
  void add_cell(std::size_t column, std::string_view rest);
  void add_time(Time time, Seconds utc_offset);
  void add_member(std::string name, std::string_view xml);

  std::vector<std::string> headings_;  // of all columns
  std::vector<std::string> letters_;
  ZipStream zip_;
  std::string xml_;  // of the open sheet, not yet zipped
  std::size_t sheet_count_ = 0;
  std::size_t row_count_ = 0;  // in the open sheet
  std::string row_number_;
  std::string id_cell_;
  std::string name_cell_;
  std::optional<Seconds> offset_;
  std::string offset_cell_;
  bool is_finished_ = false;
};

}  // namespace dewline::series
