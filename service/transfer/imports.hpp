// Imports of logger files.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/json/json_fwd.hpp"
#include "core/psychro/unit_system.hpp"
#include "service/accounts/caller.hpp"
#include "service/transfer/file_layouts.hpp"
#include "service/transfer/logger_files.hpp"
#include "service/transfer/unseen_readings.hpp"
#include "storage/series/imports.hpp"

namespace dewline::service {

using storage::ImportPart;

struct ImportRequest {
  std::vector<OpenFile> files;
  FileOptions options;
  ShowProgress show_progress;
  bool remembers = false;  // what the options say of its columns, if there is one file and it is stored
};

// What became of one file.
struct ImportOutcome {
  FileReport report;
  bool is_dry_run = false;
  std::optional<std::int64_t> id;  // for a repeat, the earlier import's
  bool is_repeat = false;
  std::uint64_t stored = 0;
  std::vector<UnseenReadings> unseen;  // the report has their notes too

  bool is_new() const { return id && !is_repeat; }
  std::uint64_t duplicates() const { return is_dry_run && !is_repeat ? 0 : report.findings.readings - stored; }
};

// All that a screen needs to show a file, or to ask about it.
struct FileReview {
  Result<ImportOutcome> outcome;             // of a dry run
  std::optional<logger::Question> question;  // none if the file has no table
  FileSketch sketch;
  std::optional<RememberedLayout> remembered;
  bool uses_remembered = false;
};

// An import in the list.
struct ImportEntry {
  std::int64_t id = 0;
  std::string file_name;
  int progress_pct = 0;
  std::optional<Time> finished_at;
  std::string time_zone;          // empty while it is under way, or if each time had its own offset
  std::vector<ImportPart> parts;  // one for each sensor

  std::int64_t readings() const;
};

class Imports {
 public:
  explicit Imports(Context& context) : context_(context) {}

  // Stores all of the files, or none. The outcomes are in their order.
  Result<std::vector<ImportOutcome>> add(const Caller& caller, const ImportRequest& request);

  // What `add` would make of the files. It stores no readings.
  Result<std::vector<ImportOutcome>> preview(const Caller& caller, const ImportRequest& request);
  // The same where there is no database yet, so that a dry run leaves none behind.
  static Result<std::vector<ImportOutcome>> preview_without_database(const ImportRequest& request,
                                                                     const TimeZone& site_zone, Time now);

  // A preview of one file that also answers if the file is refused. With `may_recall`, options that say nothing of its
  // columns are completed by remembered answers, unless those give readings unlike the ones that they gave at first.
  Result<FileReview> review(const Caller& caller, const ImportRequest& request, bool may_recall);

  std::vector<RememberedLayout> layouts() const;
  Result<> forget_layout(const Caller& caller, std::string_view id);

  // The newest `limit` with an id below `before_id`: oldest first, and with those that are under way.
  std::vector<ImportEntry> list(std::size_t limit = SIZE_MAX, std::int64_t before_id = INT64_MAX) const;
  Result<ImportEntry> find(std::string_view id) const;

  // Removes its readings, or stops it if it is under way. Its sensors stay.
  Result<> undo(const Caller& caller, std::string_view id);

 private:
  Context& context_;
};

// The API and the commands give the same JSON.
void to_json(Json& json, const ImportOutcome& outcome);
void to_json(Json& json, const ImportEntry& entry);
void to_json(Json& json, const RememberedLayout& layout);

// `{"imports":[…]}`, with a tree for one entry at a time: years of nightly files would make a very large one.
std::string json_text_of(const std::vector<ImportEntry>& entries);

// `units` are those of the chart.
Json json_of(const FileReview& review, psychro::UnitSystem units);

}  // namespace dewline::service
