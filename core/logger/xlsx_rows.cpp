// Reads SpreadsheetML (ECMA-376, part 1, section 18) one element at a time, so that no sheet is ever held whole.
#include <zip.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <map>
#include <pugixml.hpp>

#include "core/base/text.hpp"
#include "core/logger/limits.hpp"
#include "core/logger/rows.hpp"
#include "core/logger/timestamp.hpp"
#include "core/logger/words.hpp"

namespace dewline::logger {
namespace {

constexpr std::size_t block_bytes = 64U << 10;
constexpr std::size_t max_element_bytes = 1U << 20;
constexpr std::size_t max_styles = 100'000;
constexpr std::size_t max_parts = 10'000;

Failure damaged(std::string_view why) { return invalid("The xlsx file is damaged: {}. Save it again.", why); }

// Lets libzip read a ByteSource.
class Archive {
 public:
  explicit Archive(const ByteSource& source) : source_(source) {
    zip_source_t* adapter = zip_source_function_create(&Archive::serve, this, nullptr);
    zip_ = zip_open_from_source(adapter, ZIP_RDONLY, nullptr);
    if (!zip_) zip_source_free(adapter);
  }
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;
  ~Archive() {
    if (zip_) zip_discard(zip_);
  }

  zip_t* get() const { return zip_; }

  // An exception cannot pass through libzip, so it waits here.
  void throw_if_disk_failed() const {
    if (disk_failure_) std::rethrow_exception(disk_failure_);
  }

  std::optional<std::uint64_t> size_of(const std::string& part) const {
    zip_stat_t stat;
    return zip_stat(zip_, part.c_str(), ZIP_FL_NOCASE, &stat) == 0 ? std::optional{stat.size} : std::nullopt;
  }

  Result<> check_size() const {
    const auto parts = static_cast<zip_uint64_t>(zip_get_num_entries(zip_, 0));
    if (parts > max_parts) return fail(ErrorKind::too_large, "The xlsx file has more than {} parts.", max_parts);
    std::uint64_t total = 0;
    for (zip_uint64_t index = 0; index < parts; ++index) {
      zip_stat_t stat;
      if (zip_stat_index(zip_, index, 0, &stat) == 0) total += std::min(stat.size, max_unpacked_bytes + 1);
    }
    if (total <= max_unpacked_bytes) return {};
    return fail(ErrorKind::too_large,
                "The xlsx file unpacks to more than the limit of {} GiB. Split it, or save it as CSV.",
                max_unpacked_bytes >> 30);
  }

 private:
  static zip_int64_t serve(void* self, void* data, zip_uint64_t size, zip_source_cmd_t command) {
    auto& archive = *static_cast<Archive*>(self);
    try {
      return archive.serve(data, size, command);
    } catch (...) {
      archive.disk_failure_ = std::current_exception();
      return -1;
    }
  }

  zip_int64_t serve(void* data, zip_uint64_t size, zip_source_cmd_t command) {
    switch (command) {
      case ZIP_SOURCE_SUPPORTS: return ZIP_SOURCE_SUPPORTS_SEEKABLE;
      case ZIP_SOURCE_OPEN: offset_ = 0; return 0;
      case ZIP_SOURCE_TELL: return static_cast<zip_int64_t>(offset_);
      case ZIP_SOURCE_ERROR: return zip_error_to_data(&error_, data, size);
      case ZIP_SOURCE_READ: {
        const std::size_t count = source_.read(offset_, {static_cast<char*>(data), size});
        offset_ += count;
        return static_cast<zip_int64_t>(count);
      }
      case ZIP_SOURCE_SEEK: {
        const zip_int64_t offset = zip_source_seek_compute_offset(offset_, source_.size(), data, size, &error_);
        if (offset < 0) return -1;
        offset_ = static_cast<std::uint64_t>(offset);
        return 0;
      }
      case ZIP_SOURCE_STAT: {
        auto* stat = static_cast<zip_stat_t*>(data);
        zip_stat_init(stat);
        stat->size = source_.size();
        stat->valid = ZIP_STAT_SIZE;
        return sizeof *stat;
      }
      default: return 0;
    }
  }

  const ByteSource& source_;
  std::uint64_t offset_ = 0;
  zip_error_t error_{};
  std::exception_ptr disk_failure_;
  zip_t* zip_ = nullptr;
};

// Without the namespace prefix, which some writers use.
std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([name](pugi::xml_node node) { return local_name(node.name()) == name; });
}

// The elements of a part that have one of some names, each parsed by itself.
class Elements {
 public:
  Elements(const Archive& archive, const std::string& part, std::string_view names)
      : archive_(archive),
        file_(zip_fopen(archive.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose),
        size_(archive.size_of(part).value_or(0)),
        names_(names) {}

  // An empty node at the end. It is valid until the next call.
  Result<pugi::xml_node> next() {
    if (!file_) return damaged("a part is missing or cannot be unpacked");
    for (;;) {
      if (const auto end = find_element()) {
        const std::size_t begin = std::exchange(at_, *end);
        unpacked_at_last_element_ = unpacked_;
        constexpr unsigned flags = pugi::parse_default | pugi::parse_ws_pcdata_single;
        if (!document_.load_buffer_inplace(&buffer_[begin], *end - begin, flags, pugi::encoding_utf8)) {
          return damaged("its XML is not well formed");
        }
        return document_.document_element();
      }
      const auto more = fill();
      if (!more) return pass_on(more);
      if (*more) continue;
      if (!buffer_.empty()) return damaged("a part ends early");
      return pugi::xml_node{};
    }
  }

  template <class Visit>
  Result<> for_each(Visit visit) {
    for (;;) {
      const auto node = next();
      if (!node) return pass_on(node);
      if (node->empty()) return {};
      if (auto done = visit(*node); !done) return done;
    }
  }

  double fraction_read() const { return size_ == 0 ? 1 : static_cast<double>(unpacked_) / static_cast<double>(size_); }

 private:
  // Moves to the next wanted element, and gives its end if that is in the buffer.
  std::optional<std::size_t> find_element() {
    const std::string_view text = buffer_;
    while ((at_ = std::min(text.find('<', at_), text.size())) < text.size()) {
      const std::size_t tag_end = text.find('>', at_);
      if (tag_end == std::string_view::npos) break;
      const std::string_view name = text.substr(at_ + 1, text.find_first_of(" \t\r\n/>", at_ + 1) - at_ - 1);
      if (!is_among(local_name(name), names_)) {
        at_ = tag_end;
        continue;
      }
      if (text[tag_end - 1] == '/') return tag_end + 1;
      const std::string closing = fmt::format("</{}>", name);
      const std::size_t close = text.find(closing, tag_end);
      if (close == std::string_view::npos) break;
      return close + closing.size();
    }
    return std::nullopt;
  }

  Result<bool> fill() {
    buffer_.erase(0, std::exchange(at_, 0));
    if (buffer_.size() > max_element_bytes || unpacked_ - unpacked_at_last_element_ > 32 * max_element_bytes) {
      return fail(ErrorKind::too_large, "The xlsx file has a row or other piece beyond the limit of {} MiB.",
                  max_element_bytes >> 20);
    }
    const std::size_t kept = buffer_.size();
    buffer_.resize(kept + block_bytes);
    const zip_int64_t count = zip_fread(file_.get(), &buffer_[kept], block_bytes);
    archive_.throw_if_disk_failed();
    if (count < 0) return damaged("a part cannot be unpacked");
    buffer_.resize(kept + static_cast<std::size_t>(count));
    unpacked_ += static_cast<std::uint64_t>(count);
    if (unpacked_ > size_) return damaged("a part is larger than it claims");
    return count > 0;
  }

  const Archive& archive_;
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_;
  std::uint64_t size_;
  std::string_view names_;
  std::uint64_t unpacked_ = 0;
  std::uint64_t unpacked_at_last_element_ = 0;
  std::string buffer_;
  std::size_t at_ = 0;
  pugi::xml_document document_;
};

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
