#include "service/transfer/export_table.hpp"

#include <algorithm>

#include "core/base/text.hpp"

namespace dewline::service {

using series::fields;

std::optional<double> shown(json::Rounded number) {
  return number.value ? std::optional{round_to(*number.value, number.decimals)} : std::nullopt;
}

ExportTable::ExportTable(Context& context, ExportQuery query, std::vector<Subject> subjects,
                         std::function<void(double)> show_progress)
    : context_(context),
      query_(std::move(query)),
      subjects_(std::move(subjects)),
      show_progress_(std::move(show_progress)) {
  if (query_.step) value_columns_.emplace_back("count");
  for (const psychro::Conversion& conversion : series::conversions_to(query_.units)) {
    if (query_.step) {
      for (const char* ending : {"_min", "_mean", "_max"}) value_columns_.push_back(conversion.key + ending);
    } else {
      value_columns_.push_back(conversion.key);
    }
  }
}

std::vector<ExportRow> ExportTable::next() {
  std::vector<ExportRow> rows;
  while (rows.empty() && current_ < subjects_.size()) {
    const bool finished = context_.database.read([&](const storage::Snapshot& snapshot) {
      if (!cursor_) start_subject(snapshot);
      const auto read_page = [&](auto& cursor) {
        cursor.next(snapshot, [&](const auto& item) { rows.push_back(row_for(item)); });
        return cursor.finished();
      };
      return std::visit(read_page, *cursor_);
    });
    if (show_progress_ && !rows.empty() && !extent_.empty()) {
      const double part =
          std::clamp(to_hours(rows.back().time - extent_.from) / to_hours(extent_.to - extent_.from), 0.0, 1.0);
      show_progress_((static_cast<double>(current_) + part) / static_cast<double>(subjects_.size()));
    }
    if (!finished) continue;
    cursor_.reset();
    ++current_;
  }
  return rows;
}

void ExportTable::start_subject(const storage::Snapshot& snapshot) {
  const auto& history = subjects_[current_].history;
  extent_ = extent_of(snapshot, *history, query_.range);
  if (query_.step) {
    cursor_.emplace(BucketCursor{context_, subjects_[current_], query_.range, *query_.step, query_.zone});
  } else {
    cursor_.emplace(ObservationCursor{history, query_.range});
  }
}

ExportRow ExportTable::row_at(Time time) const {
  ExportRow row{&subjects_[current_], time,
                std::chrono::duration_cast<std::chrono::minutes>(query_.zone.offset_at(time))};
  row.values.reserve(value_columns_.size());
  return row;
}

ExportRow ExportTable::row_for(const series::Observation& observation) const {
  const auto& conversions = series::conversions_to(query_.units);
  ExportRow row = row_at(observation.time);
  for (std::size_t at = 0; at < fields.size(); ++at) {
    row.values.push_back(conversions[at].rounded(fields[at].of(observation), fields[at].decimals));
  }
  return row;
}

ExportRow ExportTable::row_for(const series::Bucket& bucket) const {
  constexpr int decimals_of_mean = 3;
  const auto& conversions = series::conversions_to(query_.units);
  ExportRow row = row_at(bucket.range.from);
  row.values.push_back({static_cast<double>(bucket.count), 0});
  for (std::size_t at = 0; at < fields.size(); ++at) {
    const series::Statistics& values = bucket.values[at];
    if (values.count == 0) {
      row.values.resize(row.values.size() + 3);
      continue;
    }
    row.values.push_back(conversions[at].rounded(values.min(), fields[at].decimals));
    row.values.push_back(conversions[at].rounded(values.mean(), decimals_of_mean));
    row.values.push_back(conversions[at].rounded(values.max(), fields[at].decimals));
  }
  return row;
}

}  // namespace dewline::service
