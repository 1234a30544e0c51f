// Stores logger files: in chunks under hidden sources, and then visible in one step.
#pragma once

#include <vector>

#include "service/transfer/logger_files.hpp"
#include "storage/series/imports.hpp"

namespace dewline::service {

struct ImportOutcome {
  FileReport report;
  bool is_dry_run = false;
  std::optional<storage::ImportKey> key;  // for a repeat, the earlier import's
  bool is_repeat = false;
  std::uint64_t stored = 0;
};

// All of the files, or none. With `dry_run`, nothing is written.
Result<std::vector<ImportOutcome>> import_files(Context& context, const std::vector<OpenFile>& files,
                                                const FileOptions& options, bool dry_run,
                                                const ShowProgress& show_progress = {});

struct ImportEntry {
  storage::Import import;
  std::vector<storage::ImportPart> parts;
};

// Oldest first, with those that are under way.
std::vector<ImportEntry> list_imports(Context& context);
Result<ImportEntry> find_import(Context& context, std::string_view id);

// Removes its readings, or stops it if it is under way. Its sensors stay.
Result<> undo_import(Context& context, std::string_view id);

// Into an open object.
void write_fields(json::Writer& writer, const ImportOutcome& outcome);
void write_fields(json::Writer& writer, const ImportEntry& entry);

}  // namespace dewline::service
