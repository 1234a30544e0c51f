#include "service/transfer/imports.hpp"

#include <algorithm>
#include <deque>

#include "core/base/text.hpp"
#include "service/accounts/audit.hpp"
#include "service/ops/housekeeping.hpp"
#include "service/transfer/file_import.hpp"
#include "service/transfer/import_upkeep.hpp"
#include "storage/series/file_layouts.hpp"

namespace dewline::service {
namespace {

using storage::Snapshot;
using storage::Transaction;

// A request over HTTP has one entry in the trail, even if it stores nothing. A command has one for each new import.
bool is_always_audited(const Caller& caller) { return caller.action && caller.via != Caller::Via::command; }

void audit_files(Transaction& tx, Time now, const Caller& caller, const std::deque<FileImport>& files) {
  std::optional<std::int64_t> new_id;
  for (const FileImport& file : files) {
    if (!file.outcome().is_new()) continue;
    new_id = file.outcome().id;
    if (caller.via != Caller::Via::command) continue;
    const std::string detail = fmt::format("readings: {}", file.outcome().stored);
    audit(tx, now, caller.acting_on(std::to_string(new_id.value_or(0)), detail));
  }
  if (is_always_audited(caller)) audit(tx, now, caller, new_id);
}

ImportOutcome with_notes_on_unseen(ImportOutcome outcome) {
  for (const UnseenReadings& some : outcome.unseen) outcome.report.findings.notes.push_back(some.note);
  return outcome;
}

// Has the reading of a file fill in the review's question and sketch.
FileOptions watched_by(FileReview& review, FileOptions options) {
  options.on_question = [&review](const logger::Question& question) { review.question = question; };
  options.on_reading = [&review](std::size_t index, const Reading& reading) { review.sketch.add(index, reading); };
  return options;
}

// Files that are stored together. Unless they finish, what they wrote is removed: here, or else by the sweeper a day
// later.
class Batch {
 public:
  explicit Batch(Context& context) : context_(context) {}
  Batch(const Batch&) = delete;
  Batch& operator=(const Batch&) = delete;
  ~Batch() {
    if (is_finished_ || !has_written()) return;
    context_.database.write([this](Transaction& tx) {
      for (FileImport& file : files_) file.abandon(tx);
      return Result<>{};
    });
    give_room_back_if_short(context_);
  }

  Result<std::vector<ImportOutcome>> run(const Caller& caller, const ImportRequest& request, bool dry_run) {
    return stage(request, dry_run).and_then([&] { return finish(caller, request); }).map([this] {
      is_finished_ = true;
      std::vector<ImportOutcome> outcomes;
      outcomes.reserve(files_.size());
      for (const FileImport& file : files_) outcomes.push_back(with_notes_on_unseen(file.outcome()));
      return outcomes;
    });
  }

 private:
  bool has_written() const { return std::ranges::any_of(files_, &FileImport::has_written); }

  Result<> stage(const ImportRequest& request, bool dry_run) {
    FileOptions options = request.options.in(context_.time_zone(), context_.now());
    options.needs_ids = !dry_run;
    if (request.remembers && request.files.size() == 1) options = watched_by(seen_, std::move(options));
    for (const OpenFile& open : request.files) {
      const auto on_progress = progress_of_file(request.show_progress, files_.size(), request.files.size());
      auto staged = open().and_then([&](const LoggerFile& file) {
        return files_.emplace_back(context_, staged_, dry_run).stage(file, options, on_progress);
      });
      if (!staged) return staged;
    }
    return {};
  }

  // One transaction shows the readings of every file, and audits them.
  Result<> finish(const Caller& caller, const ImportRequest& request) {
    if (!has_written()) {
      if (is_always_audited(caller)) audit_if_possible(context_, caller);
      return {};
    }
    return context_.database.write([&](Transaction& tx) -> Result<> {
      for (FileImport& file : files_) {
        if (auto shown = file.finish(tx); !shown) return shown;
      }
      if (seen_.question) {
        remember_layout(tx, files_.front().outcome().report.file_name, *seen_.question, request.options.reader,
                        seen_.sketch, context_.now());
      }
      audit_files(tx, context_.now(), caller, files_);
      return {};
    });
  }

  Context& context_;
  StagedParts staged_;
  std::deque<FileImport> files_;
  FileReview seen_;  // only if its layout is to be remembered
  bool is_finished_ = false;
};

FileReview review_with(Context& context, ImportRequest request, const logger::Options& options) {
  FileReview review;
  request.options.reader = options;
  request.options = watched_by(review, std::move(request.options));
  review.outcome =
      Batch{context}.run({}, request, /*dry_run=*/true).map([](auto all) { return std::move(all.front()); });
  return review;
}

// While other doubts are open, such as about the order of day and month, there are no readings to judge by.
bool bears_out(const FileReview& review, const RememberedLayout& layout) {
  if (review.outcome) return layout.is_like(review.sketch);
  const auto is_about_columns = [](const logger::Doubt& doubt) {
    return doubt.option == "column" || doubt.option == "temperature_unit";
  };
  return review.question && !review.question->doubts.empty() &&
         std::ranges::none_of(review.question->doubts, is_about_columns);
}

// An import that is under way notes its progress every second or two, so after a long silence it has been killed.
constexpr std::chrono::minutes longest_silence{1};

ImportEntry entry_for(const storage::Import& import, std::vector<ImportPart> parts) {
  return {.id = static_cast<std::int64_t>(import.key),
          .file_name = import.file_name,
          .progress_pct = import.progress_pct,
          .finished_at = import.finished_at,
          .time_zone = import.time_zone.value_or(""),
          .parts = std::move(parts)};
}

storage::ImportKey key_for(std::string_view id) { return storage::ImportKey{parse_integer(id).value_or(0)}; }
Failure no_such_import(std::string_view id) { return not_found("There is no import {}.", quote(id)); }

}  // namespace

std::int64_t ImportEntry::readings() const {
  std::int64_t total = 0;
  for (const ImportPart& part : parts) total += part.readings;
  return total;
}

Result<std::vector<ImportOutcome>> Imports::add(const Caller& caller, const ImportRequest& request) {
  // What an undo has left by being cut short would hide the new readings.
  auto outcomes = finish_undoing_imports(context_).and_then(
      [&] { return Batch{context_}.run(caller, request, /*dry_run=*/false); });
  // A server goes on with it after the answer, but a command may have none beside it.
  const Seconds time_to_pack = caller.via == Caller::Via::command ? std::chrono::hours{1} : Seconds{5};
  if (outcomes) pack_imports_if_possible(context_, time_to_pack);
  return outcomes;
}

Result<std::vector<ImportOutcome>> Imports::preview(const Caller& caller, const ImportRequest& request) {
  return Batch{context_}.run(caller, request, /*dry_run=*/true);
}

Result<std::vector<ImportOutcome>> Imports::preview_without_database(const ImportRequest& request,
                                                                     const TimeZone& site_zone, Time now) {
  FileOptions options = request.options.in(site_zone, now);
  options.needs_ids = false;
  const auto drop = [](std::size_t /*index*/, const std::string& /*id*/, const Reading& /*reading*/) {
    return Result<>{};
  };
  std::vector<ImportOutcome> outcomes;
  for (const OpenFile& open : request.files) {
    const auto on_progress = progress_of_file(request.show_progress, outcomes.size(), request.files.size());
    auto report = open().and_then([&](const auto& file) { return read_logger_file(file, options, drop, on_progress); });
    if (!report) return pass_on(report);
    outcomes.push_back({.report = std::move(*report), .is_dry_run = true});
  }
  return outcomes;
}

Result<FileReview> Imports::review(const Caller& caller, const ImportRequest& request, bool may_recall) {
  const auto file = request.files.front()();
  if (!file) return pass_on(file);
  const logger::Options& given = request.options.reader;
  const std::string key = logger::layout_key(*file->content, given);
  const auto remembered = context_.database.read([&](const Snapshot& snapshot) { return find_layout(snapshot, key); });
  FileReview review;
  if (remembered && may_recall && !has_answers(given)) {
    review = review_with(context_, request, remembered->added_to(given));
    review.uses_remembered = bears_out(review, *remembered);
  }
  if (!review.uses_remembered) review = review_with(context_, request, given);
  review.remembered = remembered;
  audit_if_possible(context_, caller);
  return review;
}

std::vector<RememberedLayout> Imports::layouts() const { return context_.database.read(all_layouts); }

Result<> Imports::forget_layout(const Caller& caller, std::string_view id) {
  return write_audited(context_, caller, [id](Transaction& tx) -> Result<> {
    if (storage::file_layouts::remove(tx, parse_integer(id).value_or(0))) return {};
    return not_found("There is no remembered layout {}.", quote(id));
  });
}

std::vector<ImportEntry> Imports::list(std::size_t limit, std::int64_t before_id) const {
  return context_.database.read([&](const Snapshot& snapshot) {
    auto imports =
        storage::imports::newest(snapshot, storage::ImportKey{before_id}, limit, context_.now() - longest_silence);
    std::ranges::reverse(imports);
    std::vector<ImportEntry> entries;
    if (imports.empty()) return entries;
    auto parts = storage::imports::parts_of_all(snapshot, imports.front().key, imports.back().key);
    entries.reserve(imports.size());
    for (const storage::Import& import : imports) entries.push_back(entry_for(import, std::move(parts[import.key])));
    return entries;
  });
}

Result<ImportEntry> Imports::find(std::string_view id) const {
  return context_.database.read([&](const Snapshot& snapshot) -> Result<ImportEntry> {
    const auto import = storage::imports::find(snapshot, key_for(id));
    const bool is_listed = import && (import->finished_at || import->updated_at > context_.now() - longest_silence);
    if (!is_listed) return no_such_import(id);
    return entry_for(*import, storage::imports::parts_of(snapshot, import->key));
  });
}

Result<> Imports::undo(const Caller& caller, std::string_view id) {
  const auto remove = [id](Transaction& tx) -> Result<> {
    if (!storage::imports::remove(tx, key_for(id))) return no_such_import(id);
    undo_imports_for_one_step(tx);  // which is all of it, for a file of a few sensors
    return {};
  };
  Result<> removed = write_audited(context_, caller, remove);
  // Also if the import is gone: a command that was killed half-way is run again, and may have no server beside it.
  return finish_undoing_imports(context_).and_then([&] { return removed; });
}

}  // namespace dewline::service
