#include "service/transfer/spreadsheets/list_xlsx.hpp"

#include <xlsxwriter.h>

#include <cstdlib>
#include <new>

#include "core/series/xlsx.hpp"

namespace dewline::service::spreadsheets {

Result<> write_list(const logger::ListForm& form, const Rows& rows, const std::string& path) {
  constexpr double column_width = 25;  // in characters: a DevEUI with colons
  lxw_workbook_options options{};
  options.tmpdir = std::getenv("TMPDIR");
  lxw_workbook* workbook = workbook_new_opt(path.c_str(), &options);
  if (workbook == nullptr) throw std::bad_alloc{};
  lxw_worksheet* sheet = workbook_add_worksheet(workbook, std::string{form.name}.c_str());
  lxw_format* bold = workbook_add_format(workbook);
  lxw_format* text = workbook_add_format(workbook);
  lxw_format* date = workbook_add_format(workbook);
  format_set_bold(bold);
  format_set_num_format(text, "@");
  format_set_num_format(date, "yyyy-mm-dd hh:mm");
  worksheet_freeze_panes(sheet, 1, 0);

  for (std::size_t at = 0; at < form.columns.size(); ++at) {
    const auto column = static_cast<lxw_col_t>(at);
    worksheet_set_column(sheet, column, column, column_width, form.columns[at].holds_times ? date : text);
    worksheet_write_string(sheet, 0, column, std::string{form.columns[at].name}.c_str(), bold);
    for (lxw_row_t row = 0; row < rows.size(); ++row) {
      if (at < rows[row].size())
        worksheet_write_string(sheet, row + 1, column, series::xml_text(rows[row][at]).c_str(), text);
    }
  }
  const lxw_error error = workbook_close(workbook);
  if (error == LXW_NO_ERROR) return {};
  return fail(ErrorKind::unavailable, "The xlsx file cannot be written. Check the folder that TMPDIR names. {}",
              lxw_strerror(error));
}

}  // namespace dewline::service::spreadsheets
