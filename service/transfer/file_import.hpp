// One logger file on its way in. Its readings are written in chunks under hidden sources, and then shown in one step.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "service/transfer/imports.hpp"

namespace dewline::service {

class FileImport {
 public:
  FileImport(Context& context, bool dry_run) : context_(context), outcome_{.is_dry_run = dry_run} {}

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
  };

  Result<> read(const LoggerFile& file, const FileOptions& options, const OnProgress& on_progress);
  Result<> keep(std::size_t index, const Reading& reading);
  Result<> write_chunk();
  Result<> compare_with_stored(const storage::Snapshot& snapshot);
  void note_overlap(const storage::Snapshot& snapshot, const FileSensor& found);
  storage::SensorKey sensor_for(storage::Transaction& tx, const FileSensor& found) const;

  Context& context_;
  ImportOutcome outcome_;
  std::string file_name_;
  Bytes file_hash_;
  Bytes readings_hash_;
  bool writes_ = false;
  std::optional<storage::ImportKey> key_;
  std::vector<Part> parts_;
  std::size_t waiting_ = 0;
  std::uint64_t stored_ = 0;
  int progress_pct_ = 0;
  Time last_written_at_;
};

}  // namespace dewline::service
