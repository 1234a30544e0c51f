#include <memory>
#include <utility>

#include "core/series/xlsx.hpp"
#include "service/transfer/export_files.hpp"

namespace dewline::service {
namespace {

constexpr std::size_t rows_per_sheet = series::XlsxWriter::max_rows_per_sheet;

// Goes through the table ahead of the writer, since a sheet must say before its first row which columns are hidden.
class Scout {
 public:
  explicit Scout(SeriesTable table) : table_(std::move(table)) {}

  bool knows_sheet_of(std::size_t row) const {
    return table_.finished() || row_count_ / rows_per_sheet > row / rows_per_sheet;
  }

  void go_on() {
    table_.next([this](const Subject& /*subject*/, const series::Row& row) {
      if (row_count_++ % rows_per_sheet == 0) sheets_.emplace_back(row.cells.size(), false);
      for (std::size_t at = 0; at < row.cells.size(); ++at) {
        if (row.cells[at].value) sheets_.back()[at] = true;
      }
    });
  }

  // All of them, if its rows have come only since.
  std::vector<bool> columns_used_in(std::size_t sheet) const {
    return sheet < sheets_.size() ? sheets_[sheet] : std::vector<bool>(table_.headings().size(), true);
  }

 private:
  SeriesTable table_;
  std::size_t row_count_ = 0;
  std::vector<std::vector<bool>> sheets_;
};

class XlsxStream {
 public:
  XlsxStream(SeriesTable table, SubjectKind kind)
      : table_(std::move(table)), scout_(table_.restarted()), writer_(std::string{name_of(kind)}, table_.headings()) {}

  Result<std::string> next_piece() {
    constexpr std::chrono::milliseconds time_per_piece{100};
    if (table_.finished()) return finish();
    const auto deadline = std::chrono::steady_clock::now() + time_per_piece;
    do {
      scout_.knows_sheet_of(row_count_ + more_than_a_page) ? write_page() : scout_.go_on();
    } while (!table_.finished() && std::chrono::steady_clock::now() < deadline);
    return writer_.take();
  }

 private:
  static constexpr std::size_t more_than_a_page = 16 * readings_per_page;

  void write_page() {
    table_.next([this](const Subject& subject, const series::Row& row) {
      if (row_count_ % rows_per_sheet == 0) writer_.begin_sheet(scout_.columns_used_in(row_count_ / rows_per_sheet));
      if (std::exchange(named_, &subject) != &subject) writer_.set_subject(subject.id, subject.name);
      writer_.add(row);
      ++row_count_;
    });
  }

  Result<std::string> finish() {
    if (!std::exchange(is_finished_, true)) writer_.finish();
    return writer_.take();
  }

  SeriesTable table_;
  Scout scout_;
  series::XlsxWriter writer_;
  const Subject* named_ = nullptr;
  std::size_t row_count_ = 0;
  bool is_finished_ = false;
};

}  // namespace

NextPiece stream_xlsx(SeriesTable table, SubjectKind kind) {
  return [stream = std::make_shared<XlsxStream>(std::move(table), kind)] { return stream->next_piece(); };
}

}  // namespace dewline::service
