// The readings or buckets of some subjects as one table, which each file format then writes in its own way.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/series/columns.hpp"
#include "service/series/buckets.hpp"
#include "service/series/remarks.hpp"

namespace dewline::service {

struct TableQuery {
  TimeRange range;
  std::optional<series::Step> step;  // none means the readings themselves
  psychro::UnitSystem units = psychro::UnitSystem::metric;
  TimeZone zone;
  series::Selection wanted = series::all_fields;
  std::optional<Caller> remarks_for;  // if set, each row has texts: the remarks that this caller may see
};

class SeriesTable {
 public:
  using TakeRow = std::function<void(const Subject&, const series::Row&)>;

  SeriesTable(Context& context, std::vector<Subject> subjects, TableQuery query,
              std::function<void(double fraction)> show_progress = {});

  // The same table from its start, for looking ahead. It shows no progress.
  SeriesTable restarted() const { return {context_, subjects_, query_}; }

  const std::vector<Subject>& subjects() const { return subjects_; }
  const std::vector<std::string>& headings() const { return headings_; }  // of a row's cells, and then of its texts

  // Gives `take` some more rows, which may be none: subject by subject, and oldest first. Each call takes a snapshot of
  // its own, since a slow download must not keep the write-ahead log from being emptied.
  void next(const TakeRow& take);
  bool finished() const { return current_ == subjects_.size(); }

 private:
  using Cursor = std::variant<ObservationCursor, BucketCursor>;

  Cursor start(const storage::Snapshot& snapshot, const Subject& subject);
  void report_progress(Time reached) const;

  Context& context_;
  std::vector<Subject> subjects_;
  TableQuery query_;
  std::function<void(double)> show_progress_;
  series::Columns columns_;
  std::vector<std::string> headings_;
  std::size_t current_ = 0;
  std::optional<Cursor> cursor_;
  std::optional<Remarks> remarks_;
  TimeRange extent_;  // of the current subject's readings, if progress is shown
};

}  // namespace dewline::service
