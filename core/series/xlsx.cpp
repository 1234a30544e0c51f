#include "core/series/xlsx.hpp"

#include <fmt/format.h>

#include <array>

#include "core/base/fast_format.hpp"
#include "core/base/text.hpp"
#include "core/logger/timestamp.hpp"

namespace dewline::series {
namespace {

// Of the time, its offset, the id and the name, in characters.
constexpr std::array<std::size_t, 4> leading_widths{20, 11, 20, 20};

constexpr std::string_view declaration = R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>)";
constexpr std::string_view spreadsheet_names = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
constexpr std::string_view package_names = "http://schemas.openxmlformats.org/package/2006";
constexpr std::string_view relation_names = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

// Cells name a style by its place in `cellXfs`.
constexpr int plain_style = 0;
constexpr int bold_style = 1;
constexpr int date_style = 2;
constexpr std::string_view styles =
    R"(<numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy-mm-dd hh:mm:ss"/></numFmts>)"
    R"(<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>)"
    R"(<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
    R"(<fills count="2"><fill><patternFill patternType="none"/></fill>)"
    R"(<fill><patternFill patternType="gray125"/></fill></fills>)"
    R"(<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>)"
    R"(<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>)"
    R"(<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>)"
    R"(<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>)"
    R"(<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/></cellXfs>)"
    R"(<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)";

constexpr std::string_view frozen_headings =
    R"(<sheetViews><sheetView workbookViewId="0">)"
    R"(<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>)";

// A, B, … Z, AA, AB, …
std::string letters_of(std::size_t column) {
  return (column < 26 ? "" : letters_of(column / 26 - 1)) + static_cast<char>('A' + column % 26);
}

// What follows the cell's address. Such a cell is never taken for a formula.
std::string text_cell(std::string_view text, int style = plain_style) {
  std::string escaped;
  for (const char c : xml_text(text)) {
    const bool is_markup = c == '&' || c == '<' || c == '>';
    escaped += is_markup ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  const std::string_view spaces = trim(escaped).size() < escaped.size() ? R"( xml:space="preserve")" : "";
  const std::string styled = style == plain_style ? "" : fmt::format(R"( s="{}")", style);
  return fmt::format(R"({} t="inlineStr"><is><t{}>{}</t></is></c>)", styled, spaces, escaped);
}

std::string relation(std::size_t id, std::string_view type, std::string_view target) {
  return fmt::format(R"(<Relationship Id="rId{}" Type="{}/{}" Target="{}"/>)", id, relation_names, type, target);
}

std::string relations(std::string_view all) {
  return fmt::format(R"(<Relationships xmlns="{}/relationships">{}</Relationships>)", package_names, all);
}

std::string content_type(std::string_view path, std::string_view type) {
  return fmt::format(
      R"(<Override PartName="/xl/{}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
      path, type);
}

std::string path_of_sheet(std::size_t number) { return fmt::format("worksheets/sheet{}.xml", number); }

}  // namespace

// XML 1.0 forbids control characters, surrogates, U+FFFE and U+FFFF. `printable` replaces all but the last two.
std::string xml_text(std::string_view text) {
  std::string clean = printable(text);
  for (const std::string_view forbidden : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) {
    for (auto at = clean.find(forbidden); at != std::string::npos; at = clean.find(forbidden, at)) {
      clean.replace(at, forbidden.size(), "\uFFFD");
    }
  }
  return clean;
}

XlsxWriter::XlsxWriter(std::string subject_heading, const std::vector<std::string>& headings)
    : headings_{"time", "utc_offset", std::move(subject_heading), "name"} {
  headings_.insert(headings_.end(), headings.begin(), headings.end());
  for (std::size_t column = 0; column < headings_.size(); ++column) letters_.push_back(letters_of(column));
  add_member("_rels/.rels", relations(relation(1, "officeDocument", "xl/workbook.xml")));
  add_member("xl/styles.xml", fmt::format(R"(<styleSheet xmlns="{}">{}</styleSheet>)", spreadsheet_names, styles));
  open_sheet();
}

void XlsxWriter::begin_sheet(const std::vector<bool>& is_used) {
  if (row_count_ > 0) {
    close_sheet();
    open_sheet();
  }
  xml_ += "<cols>";
  for (std::size_t column = 0; column < headings_.size(); ++column) {
    const bool is_leading = column < leading_widths.size();
    xml_ += fmt::format(R"(<col min="{0}" max="{0}" width="{1}.7" customWidth="1"{2}/>)", column + 1,
                        is_leading ? leading_widths.at(column) : headings_[column].size() + 3,
                        is_leading || is_used.at(column - leading_widths.size()) ? "" : R"( hidden="1")");
  }
  xml_ += "</cols><sheetData>";
  begin_row();
  for (std::size_t column = 0; column < headings_.size(); ++column) {
    add_cell(column, text_cell(headings_[column], bold_style));
  }
  xml_ += "</row>";
}

void XlsxWriter::set_subject(std::string_view id, std::string_view name) {
  id_cell_ = text_cell(id);
  name_cell_ = text_cell(name);
}

void XlsxWriter::add(const Row& row) {
  constexpr std::size_t bytes_at_a_time = 64U << 10;
  begin_row();
  add_time(row.time, row.utc_offset);
  add_cell(2, id_cell_);
  add_cell(3, name_cell_);
  std::array<char, max_formatted_bytes> number{};
  for (std::size_t at = 0; at < row.cells.size(); ++at) {
    const auto& [value, decimals] = row.cells[at];
    if (!value) continue;
    add_cell(leading_widths.size() + at, "><v>");
    xml_.append(number.data(), format_rounded_to(number.data(), *value, decimals)).append("</v></c>");
  }
  xml_ += "</row>";
  if (xml_.size() < bytes_at_a_time) return;
  zip_.write(xml_);
  xml_.clear();
}

// The parts that list the sheets come last, since only now is their number known.
void XlsxWriter::finish() {
  if (row_count_ == 0) begin_sheet(std::vector<bool>(headings_.size(), true));
  close_sheet();
  std::string sheets;
  std::string related = relation(sheet_count_ + 1, "styles", "styles.xml");
  std::string types = content_type("workbook.xml", "sheet.main") + content_type("styles.xml", "styles");
  for (std::size_t number = 1; number <= sheet_count_; ++number) {
    const std::string name = number == 1 ? "Readings" : fmt::format("Readings {}", number);
    sheets += fmt::format(R"(<sheet name="{0}" sheetId="{1}" r:id="rId{1}"/>)", name, number);
    related += relation(number, "worksheet", path_of_sheet(number));
    types += content_type(path_of_sheet(number), "worksheet");
  }
  add_member("xl/workbook.xml", fmt::format(R"(<workbook xmlns="{}" xmlns:r="{}">)"
                                            "<bookViews><workbookView/></bookViews><sheets>{}</sheets></workbook>",
                                            spreadsheet_names, relation_names, sheets));
  add_member("xl/_rels/workbook.xml.rels", relations(related));
  add_member("[Content_Types].xml",
             fmt::format(R"(<Types xmlns="{}/content-types"><Default Extension="xml" ContentType="application/xml"/>)"
                         R"(<Default Extension="rels" )"
                         R"(ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{}</Types>)",
                         package_names, types));
  zip_.finish();
  is_finished_ = true;
}

// A line break between elements means nothing, but shows a client that the file is still coming.
Result<std::string> XlsxWriter::take() {
  if (!is_finished_) zip_.write(std::exchange(xml_, {}) + '\n');
  return zip_.take();
}

void XlsxWriter::open_sheet() {
  zip_.begin_member("xl/" + path_of_sheet(++sheet_count_));
  xml_ = fmt::format(R"({}<worksheet xmlns="{}">{})", declaration, spreadsheet_names, frozen_headings);
  row_count_ = 0;
}

void XlsxWriter::close_sheet() { zip_.write(std::exchange(xml_, {}) + "</sheetData></worksheet>"); }

void XlsxWriter::begin_row() {
  row_number_ = std::to_string(++row_count_) + '"';
  xml_.append(R"(<row r=")").append(row_number_) += '>';
}

void XlsxWriter::add_cell(std::size_t column, std::string_view rest) {
  xml_.append(R"(<c r=")").append(letters_[column]).append(row_number_).append(rest);
}

// Spreadsheets disagree on the serial numbers of days before March 1900.
void XlsxWriter::add_time(Time time, Seconds utc_offset) {
  const LocalTime local{time.time_since_epoch() + utc_offset};
  const std::chrono::duration<double, std::chrono::days::period> serial =
      local - std::chrono::local_days{std::chrono::year{1899} / 12 / 30};
  add_cell(0, serial.count() >= 61 ? fmt::format(R"( s="{}"><v>{}</v></c>)", date_style, serial.count())
                                   : text_cell(logger::format_local(local)));
  if (std::exchange(offset_, utc_offset) != utc_offset) offset_cell_ = text_cell(TimeZone::fixed(utc_offset).name());
  add_cell(1, offset_cell_);
}

void XlsxWriter::add_member(std::string name, std::string_view xml) {
  zip_.begin_member(std::move(name));
  zip_.write(declaration);
  zip_.write(xml);
}

}  // namespace dewline::series
