// Reads SpreadsheetML (ECMA-376, part 1, section 18) one element at a time, so that no sheet is ever held whole.
#include <algorithm>
#include <cmath>
#include <map>
#include <pugixml.hpp>

#include "core/base/text.hpp"
#include "core/logger/limits.hpp"
#include "core/logger/rows.hpp"
#include "core/logger/timestamp.hpp"
#include "core/logger/xlsx_archive.hpp"

namespace dewline::logger {
namespace {

using namespace xlsx;

constexpr std::size_t max_styles = 100'000;

// A string's plain text and its formatted runs, without phonetic hints.
std::string text_of(pugi::xml_node string) {
  std::string text = child(string, "t").child_value();
  for (const pugi::xml_node run : string) {
    if (local_name(run.name()) == "r") text += child(run, "t").child_value();
  }
  return printable(trim_cell(text));
}

bool holds_number(pugi::xml_node cell) { return std::string_view{cell.attribute("t").as_string("n")} == "n"; }

enum class Style : std::uint8_t { plain, date, time_of_day, percent };

// The built-in formats of section 18.8.30.
Style built_in_style(int id) {
  if (id == 9 || id == 10) return Style::percent;
  if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return Style::time_of_day;
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? Style::date : Style::plain;
}

Style style_of_code(std::string_view code) {
  std::string symbols;
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '"' || code[at] == '[') {
      at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
    } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
      ++at;
    } else {
      symbols += code[at];
    }
  }
  if (symbols.find('%') != std::string::npos) return Style::percent;
  if (symbols.find_first_of("yYdD") != std::string::npos) return Style::date;
  return symbols.find_first_of("hHsS") != std::string::npos ? Style::time_of_day : Style::plain;
}

class XlsxWorkbook final : public Workbook {
 public:
  explicit XlsxWorkbook(const ByteSource& source) : archive_(source) {}

  Result<> load() {
    archive_.throw_if_disk_failed();
    if (!archive_.get()) return damaged("it is cut short, or no ZIP archive");
    if (!archive_.size_of("xl/workbook.xml")) {
      return invalid("This is a ZIP archive, but no xlsx workbook. Unpack it, or save the spreadsheet as xlsx or CSV.");
    }
    return archive_.check_size()
        .and_then([this] { return load_sheets(); })
        .and_then([this] { return load_styles(); })
        .and_then([this] { return load_strings(); });
  }

  const std::vector<std::string>& sheet_names() const override { return names_; }
  std::unique_ptr<RowReader> read_rows(std::vector<std::size_t> sheets) const override;

  std::unique_ptr<Elements> rows_of(std::size_t sheet) const {
    return std::make_unique<Elements>(archive_, parts_.at(sheet), "row");
  }

  std::string cell_text(pugi::xml_node cell) const {
    const std::string_view type = cell.attribute("t").value();
    if (type == "inlineStr") return text_of(child(cell, "is"));
    const std::string_view value = child(cell, "v").child_value();
    if (type == "s") return shared_string(static_cast<std::size_t>(parse_integer(value).value_or(-1)));
    if (type == "b") return value == "1" ? "TRUE" : "FALSE";
    const auto number = holds_number(cell) ? parse_number(value) : std::nullopt;
    if (!number) return printable(trim_cell(value));
    const std::size_t style = cell.attribute("s").as_uint();
    return number_text(*number, style < styles_.size() ? styles_[style] : Style::plain);
  }

 private:
  std::string shared_string(std::size_t index) const {
    if (index >= string_ends_.size()) return "#REF!";
    const std::size_t begin = index == 0 ? 0 : string_ends_[index - 1];
    return strings_.substr(begin, string_ends_[index] - begin);
  }

  std::string number_text(double number, Style style) const {
    if (style == Style::percent) return format_number(round_to(number * 100, 9)) + "%";
    if (style == Style::plain || number < 0 || number > 1e6) return format_number(number);
    std::string text = format_local(day_zero_ + Seconds{std::llround(number * 86400)});
    if (number == 1) return "24:00:00";
    return number < 1 ? text.substr(11) : text;
  }

  Result<> load_sheets() {
    std::map<std::string, std::string> targets;
    const auto note_target = [&](pugi::xml_node link) -> Result<> {
      const std::string target = link.attribute("Target").value();
      if (std::string_view{link.attribute("Type").value()}.ends_with("/worksheet") && target.size() < 200) {
        targets[printable(link.attribute("Id").value(), 100)] =
            target.starts_with('/') ? target.substr(1) : "xl/" + target;
      }
      return check_sheet_count(targets.size());
    };
    const auto note_sheet = [&](pugi::xml_node node) -> Result<> {
      if (node.attribute("date1904").as_bool()) day_zero_ = std::chrono::local_days{std::chrono::year{1904} / 1 / 1};
      const auto id = node.find_attribute([](auto attribute) { return local_name(attribute.name()) == "id"; });
      if (const auto target = targets.find(id.value()); target != targets.end()) {
        names_.push_back(printable(node.attribute("name").value(), 200));
        parts_.push_back(target->second);
      }
      return check_sheet_count(names_.size());
    };
    return Elements{archive_, "xl/_rels/workbook.xml.rels", "Relationship"}.for_each(note_target).and_then([&] {
      return Elements{archive_, "xl/workbook.xml", "workbookPr sheet"}.for_each(note_sheet);
    });
  }

  static Result<> check_sheet_count(std::size_t count) {
    if (count <= max_sheets) return {};
    return fail(ErrorKind::too_large, "The workbook has more than the limit of {} sheets.", max_sheets);
  }

  Result<> load_styles() {
    if (!archive_.size_of("xl/styles.xml")) return {};
    std::map<int, Style> custom;
    return Elements{archive_, "xl/styles.xml", "numFmts cellXfs"}.for_each([&](pugi::xml_node list) -> Result<> {
      for (const pugi::xml_node node : list) {
        const int id = node.attribute("numFmtId").as_int();
        if (local_name(node.name()) == "numFmt") custom[id] = style_of_code(node.attribute("formatCode").value());
        if (local_name(node.name()) == "xf") styles_.push_back(custom.contains(id) ? custom[id] : built_in_style(id));
      }
      if (custom.size() + styles_.size() > max_styles) return damaged("it has too many styles");
      return {};
    });
  }

  Result<> load_strings() {
    if (!archive_.size_of("xl/sharedStrings.xml")) return {};
    return Elements{archive_, "xl/sharedStrings.xml", "si"}.for_each([this](pugi::xml_node string) -> Result<> {
      strings_ += text_of(string);
      string_ends_.push_back(static_cast<std::uint32_t>(strings_.size()));
      if (strings_.size() + sizeof(std::uint32_t) * string_ends_.size() <= max_shared_text_bytes) return {};
      return fail(ErrorKind::too_large, "The workbook holds more than the limit of {} MiB of text. Save it as CSV.",
                  max_shared_text_bytes >> 20);
    });
  }

  Archive archive_;
  std::vector<std::string> names_;
  std::vector<std::string> parts_;
  std::vector<Style> styles_;
  std::string strings_;
  std::vector<std::uint32_t> string_ends_;
  std::chrono::local_days day_zero_{std::chrono::year{1899} / 12 / 30};
};

// 0 for "A7", and 26 for "AA7".
std::optional<std::size_t> column_of(std::string_view reference) {
  std::size_t number = 0;
  for (const char c : reference.substr(0, 4)) {
    if (c < 'A' || c > 'Z') break;
    number = number * 26 + static_cast<std::size_t>(c - 'A' + 1);
  }
  return number == 0 ? std::nullopt : std::optional{number - 1};
}

class SheetRows final : public RowReader {
 public:
  SheetRows(const XlsxWorkbook& workbook, std::vector<std::size_t> sheets)
      : workbook_(workbook), sheets_(std::move(sheets)) {}

  Result<bool> next(Row& row) override {
    while (sheets_done_ < sheets_.size()) {
      if (!rows_) rows_ = workbook_.rows_of(sheets_[sheets_done_]);
      const auto node = rows_->next();
      if (!node) return pass_on(node);
      if (node->empty()) {
        rows_.reset();
        line_ = 0;
        ++sheets_done_;
        continue;
      }
      row.line = line_ = node->attribute("r").as_ullong(line_ + 1);
      if (const auto done = read_cells(*node, row); !done) return pass_on(done);
      if (!row.cells.empty()) return true;
    }
    return false;
  }

  double fraction_read() const override {
    const double done = static_cast<double>(sheets_done_) + (rows_ ? rows_->fraction_read() : 0);
    return done / static_cast<double>(sheets_.size());
  }
  std::string_view encoding() const override { return "UTF-8"; }

 private:
  Result<> read_cells(pugi::xml_node node, Row& row) const {
    row.cells.clear();
    std::size_t next_column = 0;
    std::size_t bytes = 0;
    for (const pugi::xml_node cell : node) {
      const std::size_t column = column_of(cell.attribute("r").value()).value_or(next_column);
      next_column = column + 1;
      std::string text = workbook_.cell_text(cell);
      if (text.empty()) continue;
      bytes += text.size();
      if (column >= max_columns || bytes > max_line_bytes) {
        return fail(ErrorKind::too_large, "Row {} is beyond the limit of {} columns or {} KiB.", row.line, max_columns,
                    max_line_bytes >> 10);
      }
      if (column >= row.cells.size()) row.cells.resize(column + 1);
      row.cells[column] = std::move(text);
      row.is_typed_number.resize(row.cells.size());
      row.is_typed_number[column] = holds_number(cell);
    }
    return {};
  }

  const XlsxWorkbook& workbook_;
  std::vector<std::size_t> sheets_;
  std::size_t sheets_done_ = 0;
  std::unique_ptr<Elements> rows_;
  std::size_t line_ = 0;
};

std::unique_ptr<RowReader> XlsxWorkbook::read_rows(std::vector<std::size_t> sheets) const {
  return std::make_unique<SheetRows>(*this, std::move(sheets));
}

}  // namespace

Result<std::unique_ptr<Workbook>> Workbook::open(const ByteSource& source) {
  auto workbook = std::make_unique<XlsxWorkbook>(source);
  if (const auto loaded = workbook->load(); !loaded) return pass_on(loaded);
  return workbook;
}

}  // namespace dewline::logger
