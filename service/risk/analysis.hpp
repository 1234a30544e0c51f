// The risk in logger files, with no database.
#pragma once

#include <vector>

#include "core/risk/assessment.hpp"
#include "service/transfer/logger_files.hpp"

namespace dewline::service {

struct SensorAnalysis {
  std::string id;
  std::string name;
  std::uint64_t readings = 0;  // within the report's range
  risk::Report report;
};

struct Analysis {
  std::vector<FileReport> files;
  std::vector<SensorAnalysis> sensors;
};

// An open end of `range` is each sensor's first or last reading.
Result<Analysis> analyze_files(const std::vector<OpenFile>& files, const FileOptions& options, TimeRange range,
                               const risk::Options& risk_options, const ShowProgress& show_progress);

}  // namespace dewline::service
