#include "service/series/csv_stream.hpp"

#include <utility>

#include "core/series/csv.hpp"

namespace dewline::service {
namespace {

constexpr std::size_t piece_bytes = 256U << 10;

class CsvStream {
 public:
  CsvStream(SeriesTable table, CsvStyle style)
      : table_(std::move(table)), csv_(style.decimal_comma), names_subjects_(style.subject_columns.has_value()) {
    std::vector<std::string> headings = table_.headings();
    if (style.subject_columns)
      headings.insert(headings.begin(), {std::string{name_of(*style.subject_columns)}, "name"});
    header_ = csv_.header(headings);
  }

  Result<std::string> operator()() {
    if (!header_.empty()) return std::exchange(header_, {});
    std::string lines;
    lines.reserve(2 * piece_bytes);
    const Subject* named = nullptr;
    const SeriesTable::TakeRow append = [&](const Subject& subject, const series::Row& row) {
      if (names_subjects_ && std::exchange(named, &subject) != &subject) csv_.set_subject(subject.id, subject.name);
      csv_.append_line(lines, row);
    };
    while (lines.size() < piece_bytes && !table_.finished()) table_.next(append);
    return lines;
  }

 private:
  SeriesTable table_;
  series::CsvWriter csv_;
  bool names_subjects_;
  std::string header_;  // until it has been given
};

}  // namespace

NextPiece stream_csv(SeriesTable table, CsvStyle style) { return CsvStream{std::move(table), style}; }

}  // namespace dewline::service
