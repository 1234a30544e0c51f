#include "cli/audit.hpp"
#include "cli/commands/table.hpp"
#include "cli/config.hpp"
#include "cli/logger_files.hpp"
#include "cli/progress.hpp"
#include "core/base/text.hpp"
#include "service/transfer/imports.hpp"

namespace dewline::cli {
namespace {

using service::ImportOutcome;

std::string verdict_on(const ImportOutcome& outcome) {
  const auto id = static_cast<std::int64_t>(outcome.key.value_or(storage::ImportKey{}));
  if (outcome.is_repeat) return fmt::format("These readings are in import {} already, so nothing was stored.", id);
  if (outcome.is_dry_run) return "This was a dry run, so nothing was stored.";
  if (!outcome.key) return "Nothing was stored.";
  const std::uint64_t duplicates = outcome.report.findings.readings - outcome.stored;
  return fmt::format("Stored {} {} as import {}{}. To undo it: dewline imports undo {}", outcome.stored,
                     outcome.stored == 1 ? "reading" : "readings", id,
                     duplicates > 0 ? fmt::format(", and left out {} at times that the file repeats", duplicates) : "",
                     id);
}

template <class Entries>
std::string json_list(const Entries& entries) {
  return json::object_text([&](json::Writer& out) {
           out.key("imports").objects(entries, [&](const auto& entry) { write_fields(out, entry); });
         }) +
         '\n';
}

std::string describe_all(const std::vector<ImportOutcome>& outcomes) {
  std::vector<std::string> texts;
  texts.reserve(outcomes.size());
  for (const ImportOutcome& outcome : outcomes) texts.push_back(describe(outcome.report) + verdict_on(outcome) + '\n');
  return join(texts, "\n");
}

// A dry run leaves no new database behind.
Result<std::vector<ImportOutcome>> read_only(const std::vector<service::OpenFile>& files,
                                             service::FileOptions options) {
  options.needs_ids = false;
  ProgressLine progress{"Reading"};
  const auto drop = [](std::size_t /*index*/, const std::string& /*id*/, const Reading& /*reading*/) {
    return Result<>{};
  };
  std::vector<ImportOutcome> outcomes;
  for (const service::OpenFile& open : files) {
    const auto on_progress = service::progress_of_file(progress.updater(), outcomes.size(), files.size());
    auto report = open().and_then([&](const auto& file) { return read_logger_file(file, options, drop, on_progress); });
    if (!report) return pass_on(report);
    outcomes.push_back({.report = std::move(*report), .is_dry_run = true});
  }
  return outcomes;
}

Result<> audit_all(service::Context& context, const std::vector<ImportOutcome>& outcomes) {
  for (const ImportOutcome& outcome : outcomes) {
    if (!outcome.key || outcome.is_repeat || outcome.is_dry_run) continue;
    const std::string id = std::to_string(static_cast<std::int64_t>(*outcome.key));
    if (auto noted = audit(context, "import", id, fmt::format("readings: {}", outcome.stored)); !noted) return noted;
  }
  return {};
}

Result<Action> prepare_import(Parameters& options) {
  const auto files = read_files(options);
  const auto file_options = service::read_file_options(options);
  const bool dry_run = options.flag("dry_run");
  const auto show = [as_json = options.flag("json")](const std::vector<ImportOutcome>& outcomes) {
    return print(as_json ? json_list(outcomes) : describe_all(outcomes));
  };
  const auto import_all = [=](service::Context& context) {
    ProgressLine progress{dry_run ? "Reading" : "Importing"};
    return service::import_files(context, files, file_options, dry_run, progress.updater());
  };
  const auto import_and_tell = [=](service::Context& context) {
    return import_all(context).and_then([&](const std::vector<ImportOutcome>& outcomes) {
      auto noted = audit_all(context, outcomes);
      return show(outcomes).and_then([&] { return noted; });
    });
  };
  return read_config(options).map([&](const Config& config) -> Action {
    if (dry_run && config.db.find("://") == std::string::npos && ::access(config.db.c_str(), F_OK) != 0) {
      return [=] { return read_only(files, file_options.in(config.settings, service::system_time())).and_then(show); };
    }
    return [=] { return with_context(config, IfMissing::create, import_and_tell); };
  });
}

std::string table_of(const std::vector<service::ImportEntry>& entries) {
  constexpr std::string_view row = "{:>4}  {:20}  {:>9}  {:24}  {}\n";
  std::string table = fmt::format(row, "ID", "IMPORTED", "READINGS", "SENSORS", "FILE");
  for (const auto& [import, parts] : entries) {
    std::int64_t readings = 0;
    for (const storage::ImportPart& part : parts) readings += part.readings;
    std::string sensors = parts.empty() ? "" : parts.front().sensor_id;
    if (parts.size() > 1) sensors += fmt::format(" and {} more", parts.size() - 1);
    table += fmt::format(
        row, static_cast<std::int64_t>(import.key),
        import.finished_at ? format_rfc3339(*import.finished_at) : fmt::format("{} % so far", import.progress_pct),
        readings, sensors, import.file_name);
  }
  return table;
}

Result<Action> prepare_list(Parameters& options) {
  const bool as_json = options.flag("json");
  return on_database(options, IfMissing::fail, [as_json](service::Context& context) {
    const auto entries = service::list_imports(context);
    return print(as_json ? json_list(entries) : table_of(entries));
  });
}

Result<Action> prepare_undo(Parameters& options) {
  const auto id = options.text("id");
  return on_database(options, IfMissing::fail, [id](service::Context& context) {
    return service::undo_import(context, *id)
        .and_then([&] { return audit(context, "imports undo", *id); })
        .and_then([&] { return print(fmt::format("Import {} is undone.\n", *id)); });
  });
}

}  // namespace

Commands import_commands() {
  return {
      {"import", "Store the readings of logger files, all or none",
       with_file_options(
           {flag("dry_run", "Show what is understood, and store nothing"), json_option, db_option, config_option}),
       prepare_import},
      {"imports", "List and undo imports"},
      {"imports list", "List the imports", {json_option, db_option, config_option}, prepare_list},
      {"imports undo",
       "Remove the readings of one import, and no others",
       {argument("id", "The import's id"), db_option, config_option},
       prepare_undo},
  };
}

}  // namespace dewline::cli
