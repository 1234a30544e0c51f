// One logger file on its way in. Its readings are sorted by sensor and time, so that they fill whole blocks whatever
// their order in the file. They are written in chunks under hidden sources, and then shown in one step.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "service/transfer/imports.hpp"
#include "service/transfer/reading_sorter.hpp"

namespace dewline::service {

// What the files of one request have written so far, by the sensors' ids.
struct StagedPart {
  storage::SourceKey source;
  TimeRange period;
};
using StagedParts = std::map<std::string, std::vector<StagedPart>>;

class FileImport {
 public:
  FileImport(Context& context, StagedParts& staged, bool dry_run)
      : context_(context), staged_(staged), outcome_{.is_dry_run = dry_run} {}

  // Reads the file. Unless this is a dry run or a repeat, it writes the readings too, in transactions of its own.
  Result<> stage(const LoggerFile& file, const FileOptions& options, const OnProgress& on_progress);
  bool has_written() const { return key_.has_value(); }

  // What was written is shown by the first, and removed by the second.
  Result<> finish(storage::Transaction& tx);
  void abandon(storage::Transaction& tx);

  const ImportOutcome& outcome() const { return outcome_; }

 private:
  // One sensor's share.
  struct Part {
    std::optional<storage::SourceKey> source;
    std::vector<Reading> waiting;
    std::size_t written = 0;
  };

  Result<> read(const LoggerFile& file, const FileOptions& options, ReadingSorter& sorter,
                const OnProgress& on_progress);
  Result<> go_through(ReadingSorter& sorter, const OnProgress& on_progress);
  Result<> write_chunk();
  Result<> compare_with_stored(const storage::Snapshot& snapshot);
  void note_overlaps();
  bool has_readings_already(const storage::Snapshot& snapshot, const FileSensor& found) const;
  storage::SensorKey sensor_for(storage::Transaction& tx, const FileSensor& found) const;

  Context& context_;
  StagedParts& staged_;
  ImportOutcome outcome_;
  std::string file_name_;
  Bytes file_hash_;
  Bytes readings_hash_;
  bool writes_ = false;
  std::optional<storage::ImportKey> key_;
  std::vector<Part> parts_;
  int progress_pct_ = 0;
  Time last_written_at_;
};

}  // namespace dewline::service
