#include <unistd.h>

#include "cli/commands/table.hpp"
#include "cli/config.hpp"
#include "cli/logger_files.hpp"
#include "cli/progress.hpp"
#include "core/base/plural.hpp"
#include "core/base/text.hpp"
#include "core/json/json.hpp"
#include "service/transfer/imports.hpp"

namespace dewline::cli {
namespace {

using service::Application;
using service::Caller;
using service::ImportOutcome;

std::string verdict_on(const ImportOutcome& outcome) {
  const std::int64_t id = outcome.id.value_or(0);
  if (outcome.is_repeat) return fmt::format("These readings are in import {} already, so nothing was stored.", id);
  if (outcome.is_dry_run) return "This was a dry run, so nothing was stored.";
  if (!outcome.id) return "Nothing was stored.";
  const std::string left_out =
      outcome.duplicates() > 0 ? fmt::format(", and left out {} at times that the file repeats", outcome.duplicates())
                               : "";
  return fmt::format("Stored {0} as import {1}{2}. To undo it: dewline imports undo {1}",
                     counted(outcome.stored, "reading"), id, left_out);
}

std::string json_list(const Json& entries) { return json::dump({{"imports", entries}}) + '\n'; }

std::string describe_all(const std::vector<ImportOutcome>& outcomes) {
  std::vector<std::string> texts;
  texts.reserve(outcomes.size());
  for (const ImportOutcome& outcome : outcomes) texts.push_back(describe(outcome.report) + verdict_on(outcome) + '\n');
  return join(texts, "\n");
}

bool is_missing_file(const std::string& db) {
  return db.find("://") == std::string::npos && ::access(db.c_str(), F_OK) != 0;
}

Result<Action> prepare_import(Parameters& options) {
  const auto files = read_files(options);
  const auto file_options = service::read_file_options(options);
  const bool dry_run = options.flag("dry_run");
  const bool as_json = options.flag("json");
  // The progress line is wiped before the outcomes are printed.
  const auto run = [=](const auto& operation) {
    const auto outcomes = [&] {
      ProgressLine progress{dry_run ? "Reading" : "Importing"};
      return operation(service::ImportRequest{files, file_options, progress.updater()});
    }();
    return outcomes.and_then([&](const auto& all) { return print(as_json ? json_list(all) : describe_all(all)); });
  };
  const auto in_application = [=](Application& app) {
    const Caller caller = Caller::at_command_line("import", "");
    return run([&](const auto& asked) {
      return dry_run ? app.imports.preview(caller, asked) : app.imports.add(caller, asked);
    });
  };
  return read_config(options).map([&](const Config& config) -> Action {
    if (!dry_run || !is_missing_file(config.db)) {
      return [=] { return with_application(config, IfMissing::create, in_application); };
    }
    return [=] {
      return run([&](const auto& asked) {
        return service::Imports::preview_without_database(asked, config.settings.time_zone.value_or(TimeZone{}),
                                                          service::system_time());
      });
    };
  });
}

std::string table_of(const std::vector<service::ImportEntry>& entries) {
  constexpr std::string_view row = "{:>4}  {:20}  {:>9}  {:24}  {}\n";
  std::string table = fmt::format(row, "ID", "IMPORTED", "READINGS", "SENSORS", "FILE");
  for (const service::ImportEntry& entry : entries) {
    std::string sensors = entry.parts.empty() ? "" : entry.parts.front().sensor_id;
    if (entry.parts.size() > 1) sensors += fmt::format(" and {} more", entry.parts.size() - 1);
    const std::string when =
        entry.finished_at ? format_rfc3339(*entry.finished_at) : fmt::format("{} % so far", entry.progress_pct);
    table += fmt::format(row, entry.id, when, entry.readings(), sensors, entry.file_name);
  }
  return table;
}

Result<Action> prepare_list(Parameters& options) {
  const bool as_json = options.flag("json");
  return on_application(options, IfMissing::fail, [as_json](Application& app) {
    const auto entries = app.imports.list();
    return print(as_json ? json_text_of(entries) : table_of(entries));
  });
}

Result<Action> prepare_undo(Parameters& options) {
  const std::string id = options.text("id").value_or("");
  return on_application(options, IfMissing::fail, [id](Application& app) {
    return app.imports.undo(Caller::at_command_line("imports undo", id), id).and_then([&] {
      return print(fmt::format("Import {} is undone.\n", id));
    });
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
