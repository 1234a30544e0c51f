// The rows of an export, which each format then writes in its own way.
#pragma once

#include <variant>

#include "service/series/buckets.hpp"
#include "service/transfer/export.hpp"

namespace dewline::service {

struct ExportRow {
  const Subject* subject;
  Time time;
  Seconds utc_offset;  // in whole minutes
  std::vector<json::Rounded> values;
};

std::optional<double> shown(json::Rounded number);

class ExportTable {
 public:
  ExportTable(Context& context, ExportQuery query, std::vector<Subject> subjects,
              std::function<void(double)> show_progress);

  const ExportQuery& query() const { return query_; }
  std::string kind() const { return query_.kind == Subject::Kind::sensor ? "sensor" : "space"; }
  const std::vector<Subject>& subjects() const { return subjects_; }
  const std::vector<std::string>& value_columns() const { return value_columns_; }

  // Some more rows, subject by subject and oldest first; none at the end. Each call takes a snapshot of its own, since
  // a long export must not keep the write-ahead log from being emptied.
  std::vector<ExportRow> next();

 private:
  using Cursor = std::variant<ObservationCursor, BucketCursor>;

  void start_subject(const storage::Snapshot& snapshot);
  ExportRow row_at(Time time) const;
  ExportRow row_for(const series::Observation& observation) const;
  ExportRow row_for(const series::Bucket& bucket) const;

  Context& context_;
  ExportQuery query_;
  std::vector<Subject> subjects_;
  std::function<void(double)> show_progress_;
  std::vector<std::string> value_columns_;
  std::size_t current_ = 0;
  std::optional<Cursor> cursor_;
  TimeRange extent_;
};

// In constant memory. `path` is replaced.
Result<> write_xlsx(ExportTable& table, const std::string& path);

}  // namespace dewline::service
