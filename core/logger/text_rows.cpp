#include <algorithm>
#include <deque>

#include "core/base/text.hpp"
#include "core/logger/limits.hpp"
#include "core/logger/line_reader.hpp"
#include "core/logger/rows.hpp"

namespace dewline::logger {
namespace {

constexpr std::size_t max_lines_in_a_cell = 16;

// The quote that ends a quoted cell, where a doubled one stands for itself.
std::size_t find_closing_quote(std::string_view text, std::size_t from) {
  std::size_t at = text.find('"', from);
  while (at != std::string_view::npos && text.substr(at).starts_with("\"\"")) at = text.find('"', at + 2);
  return at;
}

bool holds_time_of_day(std::string_view text) {
  for (std::size_t at = 1; at + 1 < text.size(); ++at) {
    if (text[at] == ':' && is_digit(text[at - 1]) && is_digit(text[at + 1])) return true;
  }
  return false;
}

class TextRows final : public RowReader {
 public:
  TextRows(const ByteSource& source, Separator separator)
      : lines_(source),
        separator_(separator),
        boundary_(std::max<std::size_t>(1, separator.least_run), separator.mark) {}

  Result<bool> next(Row& row) override {
    do {
      if (!ahead_.empty()) {
        line_ = std::move(ahead_.front());
        ahead_.pop_front();
      } else if (auto more = lines_.next(line_); !more || !*more) {
        return more;
      }
      row.line = ++line_number_;
      if (const auto done = split_line(row); !done) return pass_on(done);
    } while (row.width() == 0);
    return true;
  }

  double fraction_read() const override { return lines_.fraction_read(); }
  std::string_view encoding() const override { return lines_.encoding(); }

 private:
  Result<> split_line(Row& row) {
    std::size_t count = 0;
    for (std::size_t at = 0; at <= line_.size(); ++count) {
      if (count == max_columns) {
        return fail(ErrorKind::too_large, "Line {} has more than the limit of {} columns.", row.line, max_columns);
      }
      if (count == row.cells.size()) row.cells.emplace_back();
      while (at < line_.size() && line_[at] == ' ') ++at;
      const auto end = read_cell(at, row.cells[count]);
      if (!end) return pass_on(end);
      at = *end + 1;
    }
    row.cells.resize(count);
    return {};
  }

  // Returns where the cell ends. A quote that is never closed properly is an ordinary character.
  Result<std::size_t> read_cell(std::size_t at, std::string& cell) {
    if (at < line_.size() && line_[at] == '"') {
      if (find_closing_quote(line_, at + 1) == std::string::npos) {
        if (const auto joined = join_rest_of_cell(); !joined) return pass_on(joined);
      }
      const std::size_t close = find_closing_quote(line_, at + 1);
      if (close != std::string::npos && ends_cell(line_, close)) {
        unquote(std::string_view{line_}.substr(at + 1, close - at - 1), cell);
        return end_of_cell(close);
      }
    }
    const std::size_t end = end_of_cell(at);
    cell = trim_cell(std::string_view{line_}.substr(at, end - at));
    return end;
  }

  // Where single spaces separate the cells, a unit belongs to the cell before it.
  std::size_t end_of_cell(std::size_t from) const {
    std::size_t end = boundary_.size() == 1 ? line_.find(separator_.mark, from) : line_.find(boundary_, from);
    if (separator_.least_run == 1) {
      while (end != std::string::npos && starts_with_unit(std::string_view{line_}.substr(end + 1))) {
        end = line_.find(' ', end + 1);
      }
    }
    return std::min(end, line_.size());
  }

  static bool starts_with_unit(std::string_view text) {
    return text.starts_with('(') || text.starts_with('[') || text.starts_with('%') || text.starts_with("°");
  }

  bool ends_cell(std::string_view line, std::size_t quote_at) const {
    const std::size_t next = line.find_first_not_of(' ', quote_at + 1);
    return next == std::string_view::npos || line[next] == separator_.mark || line[quote_at + 1] == separator_.mark;
  }

  static void unquote(std::string_view quoted, std::string& cell) {
    cell.clear();
    quoted = trim_cell(quoted);
    for (std::size_t at = 0; at < quoted.size(); at += quoted[at] == '"' ? 2 : 1) cell += quoted[at];
  }

  // A quoted cell may hold line breaks, but a stray quote must not swallow rows of readings.
  Result<> join_rest_of_cell() {
    for (std::size_t count = 0; count < max_lines_in_a_cell && line_.size() < max_line_bytes; ++count) {
      if (count == ahead_.size()) {
        std::string line;
        const auto more = lines_.next(line);
        if (!more) return pass_on(more);
        if (!*more) break;
        ahead_.push_back(std::move(line));
      }
      const std::size_t close = find_closing_quote(ahead_[count], 0);
      const std::string_view inside = std::string_view{ahead_[count]}.substr(0, close);
      if (holds_time_of_day(inside) && inside.find(separator_.mark) != std::string_view::npos) break;
      if (close == std::string::npos) continue;
      if (ends_cell(ahead_[count], close)) take_lines(count + 1);
      break;
    }
    return {};
  }

  void take_lines(std::size_t count) {
    for (; count > 0; --count, ++line_number_) {
      line_.append(" ").append(ahead_.front());
      ahead_.pop_front();
    }
  }

  LineReader lines_;
  Separator separator_;
  std::string boundary_;
  std::string line_;
  std::deque<std::string> ahead_;
  std::size_t line_number_ = 0;
};

}  // namespace

std::string_view trim_cell(std::string_view text) {
  constexpr std::string_view no_break_space = "\u00A0";
  const auto is_padding = [](char c) { return static_cast<unsigned char>(c) <= ' '; };
  while (!text.empty() && (is_padding(text.front()) || text.starts_with(no_break_space))) {
    text.remove_prefix(is_padding(text.front()) ? 1 : no_break_space.size());
  }
  while (!text.empty() && (is_padding(text.back()) || text.ends_with(no_break_space))) {
    text.remove_suffix(is_padding(text.back()) ? 1 : no_break_space.size());
  }
  return text;
}

std::unique_ptr<RowReader> read_text_rows(const ByteSource& source, Separator separator) {
  return std::make_unique<TextRows>(source, separator);
}

}  // namespace dewline::logger
