#include <xlsxwriter.h>

#include <cstdlib>

#include "core/logger/timestamp.hpp"
#include "service/transfer/export_table.hpp"

namespace dewline::service {
namespace {

constexpr lxw_col_t first_value_column = 4;  // after the time, its offset, the id and the name

class XlsxWriter {
 public:
  XlsxWriter(const std::string& path, const ExportTable& table) : table_(table) {
    lxw_workbook_options options{};
    options.constant_memory = LXW_TRUE;
    options.tmpdir = std::getenv("TMPDIR");
    workbook_.reset(workbook_new_opt(path.c_str(), &options));
    if (!workbook_) throw std::bad_alloc{};
    bold_ = workbook_add_format(workbook_.get());
    format_set_bold(bold_);
    date_ = workbook_add_format(workbook_.get());
    format_set_num_format(date_, "yyyy-mm-dd hh:mm:ss");
    add_sheet();
  }

  bool is_sound() const { return error_ == LXW_NO_ERROR; }

  void add(const ExportRow& row) {
    if (row_ + 1 == LXW_ROW_MAX) add_sheet();
    if (!is_sound()) return;
    ++row_;
    write_time(LocalTime{row.time.time_since_epoch() + row.utc_offset});
    write_text(1, TimeZone::fixed(row.utc_offset).name());
    write_text(2, row.subject->id);
    write_text(3, row.subject->name);
    for (std::size_t at = 0; at < row.values.size(); ++at) {
      const auto value = shown(row.values[at]);
      if (!value) continue;
      note(worksheet_write_number(sheet_, row_, static_cast<lxw_col_t>(first_value_column + at), *value, nullptr));
      is_used_[at] = true;
    }
  }

  Result<> finish() {
    end_sheet();
    note(workbook_close(workbook_.release()));
    if (is_sound()) return {};
    return fail(ErrorKind::unavailable, "The xlsx file cannot be written. Check the folder that TMPDIR names. {}",
                lxw_strerror(error_));
  }

 private:
  void note(lxw_error error) {
    if (is_sound()) error_ = error;
  }

  // A string cell is never taken for a formula.
  void write_text(lxw_col_t column, const std::string& text, lxw_format* format = nullptr) {
    note(worksheet_write_string(sheet_, row_, column, text.c_str(), format));
  }

  // Spreadsheets disagree on the serial numbers of days before March 1900.
  void write_time(LocalTime time) {
    const std::chrono::duration<double, std::chrono::days::period> serial =
        time - std::chrono::local_days{std::chrono::year{1899} / 12 / 30};
    if (serial.count() >= 61) {
      note(worksheet_write_number(sheet_, row_, 0, serial.count(), date_));
    } else {
      write_text(0, logger::format_local(time));
    }
  }

  void add_sheet() {
    end_sheet();
    const std::string name = ++sheets_ == 1 ? "Readings" : fmt::format("Readings {}", sheets_);
    sheet_ = workbook_add_worksheet(workbook_.get(), name.c_str());
    row_ = 0;
    if (sheet_ == nullptr) {
      note(LXW_ERROR_CREATING_TMPFILE);
      return;
    }
    is_used_.assign(table_.value_columns().size(), false);
    worksheet_freeze_panes(sheet_, 1, 0);
    lxw_col_t column = 0;
    for (const std::string& heading : std::array<std::string, 4>{"time", "utc_offset", table_.kind(), "name"})
      write_text(column++, heading, bold_);
    for (const std::string& heading : table_.value_columns()) write_text(column++, heading, bold_);
  }

  // Columns with no value are hidden, since most sensors measure few of the quantities.
  void end_sheet() {
    if (sheet_ == nullptr) return;
    worksheet_set_column(sheet_, 0, 0, 20, nullptr);
    worksheet_set_column(sheet_, 1, 1, 11, nullptr);
    worksheet_set_column(sheet_, 2, 3, 20, nullptr);
    for (std::size_t at = 0; at < is_used_.size(); ++at) {
      const auto column = static_cast<lxw_col_t>(first_value_column + at);
      lxw_row_col_options options{.hidden = static_cast<std::uint8_t>(row_ > 0 && !is_used_[at])};
      worksheet_set_column_opt(sheet_, column, column, static_cast<double>(table_.value_columns()[at].size() + 3),
                               nullptr, &options);
    }
  }

  const ExportTable& table_;
  // Only closing a workbook releases its temporary files.
  std::unique_ptr<lxw_workbook, lxw_error (*)(lxw_workbook*)> workbook_{nullptr, workbook_close};
  lxw_format* bold_ = nullptr;
  lxw_format* date_ = nullptr;
  lxw_worksheet* sheet_ = nullptr;
  int sheets_ = 0;
  lxw_row_t row_ = 0;
  std::vector<bool> is_used_;
  lxw_error error_ = LXW_NO_ERROR;
};

}  // namespace

Result<> write_xlsx(ExportTable& table, const std::string& path) {
  XlsxWriter writer{path, table};
  for (auto rows = table.next(); !rows.empty() && writer.is_sound(); rows = table.next()) {
    for (const ExportRow& row : rows) writer.add(row);
  }
  return writer.finish();
}

}  // namespace dewline::service
