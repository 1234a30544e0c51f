// None of these upgrades the file that it is given, except `repair`, and `check` with a flag.
#include "cli/commands/table.hpp"
#include "cli/config.hpp"
#include "core/base/text.hpp"
#include "service/accounts/users.hpp"
#include "service/series/summaries.hpp"
#include "storage/db/engine.hpp"
#include "storage/db/sqlite/file.hpp"
#include "storage/series/cache.hpp"

namespace dewline::cli {
namespace {

Result<> check_exists(const std::string& database) {
  if (auto checked = service::check_is_file(database); !checked) return checked;
  return storage::check_exists(database).map_error([](Error error) {
    if (error.kind == ErrorKind::not_found) error.message += " Name yours with --db.";
    return error;
  });
}

std::string describe(const storage::Findings& findings) {
  std::string text;
  for (const std::string& fault : findings.file_faults)
    text += fmt::format("Fault in the file: {}\n", printable(fault));
  if (!text.empty()) return text;
  for (const auto& block : findings.damaged_blocks) {
    text += fmt::format("Damaged: the readings of {} {}\n", block.sensor_id, period_of(block));
  }
  return text + fmt::format("Sensors: {}\nBlocks of readings: {}, of which damaged: {}\nDamaged summaries: {}\n",
                            findings.sensor_count, findings.block_count, findings.damaged_blocks.size(),
                            findings.damaged_summary_count);
}

Result<> verdict_on(const storage::Findings& findings) {
  if (!findings.file_faults.empty()) return invalid("The file is damaged. Use `dewline restore` with a backup.");
  if (!findings.damaged_blocks.empty()) {
    return invalid(
        "Some readings are damaged, and all others are readable. Use `dewline repair` with an older backup.");
  }
  return print("No damage found to any reading.\n");
}

Result<storage::Findings> inspect(const Config& config) {
  if (!storage::is_postgres(config.db)) {
    return check_exists(config.db).and_then([&] { return storage::sqlite::inspect(config.db); });
  }
  storage::Findings findings;
  const auto read_all = [&](service::Context& context) {
    findings = context.database.read([](const auto& snapshot) { return storage::check_contents(snapshot); });
    return Result<>{};
  };
  return with_context(config, IfMissing::fail, read_all).map([&] { return findings; });
}

Result<> rebuild(service::Context& context, const storage::Findings& findings) {
  const auto forget = [&](storage::Transaction& tx) {
    for (const auto& block : findings.damaged_blocks) storage::damage::set_aside(tx, block.key);
    storage::cache::forget_all(tx);
    return Result<>{};
  };
  return context.database.write(forget).and_then([&] { return service::prepare_summaries(context); });
}

Result<> accept_loss(service::Context& context, const storage::Findings& findings) {
  for (const auto& block : findings.damaged_blocks) {
    const auto discard = [&](storage::Transaction& tx) {
      storage::blocks::remove(tx, block.key);
      service::audit_command(tx, context.now(), "check --accept-loss", block.sensor_id, period_of(block));
      return Result<>{};
    };
    if (auto done = context.database.write(discard); !done) return done;
  }
  return print("The damaged blocks were given up. What was not repaired stays a gap.\n");
}

struct Mending {
  bool rebuilds = false;
  bool accepts_loss = false;
};

Result<> check(const Config& config, Mending mending) {
  const auto findings = inspect(config);
  if (!findings) return pass_on(findings);
  auto outcome = print(describe(*findings));
  if (outcome && mending.rebuilds && findings->file_faults.empty()) {
    outcome = with_context(config, IfMissing::fail, [&](auto& context) {
                return rebuild(context, *findings);
              }).and_then([] { return print("The summaries were made again.\n"); });
  }
  if (outcome && mending.accepts_loss && !findings->damaged_blocks.empty()) {
    return with_context(config, IfMissing::fail, [&](auto& context) { return accept_loss(context, *findings); });
  }
  return outcome.and_then([&] { return verdict_on(*findings); });
}

Result<> repair_from(service::Context& context, const std::string& backup_path) {
  const auto findings = context.database.read([](const auto& snapshot) { return storage::check_contents(snapshot); });
  const auto backup = storage::sqlite::snapshot_of(backup_path);
  std::size_t repaired_count = 0;
  std::size_t reading_count = 0;
  for (const auto& block : findings.damaged_blocks) {
    const auto repair = context.database.write_chunk([&](storage::Transaction& tx) -> Result<storage::Repair> {
      const storage::Repair made = storage::repair(tx, block, *backup);
      if (made.recovered_count > 0 || made.is_whole) {
        service::audit_command(tx, context.now(), "repair", block.sensor_id, period_of(block));
      }
      return made;
    });
    if (!repair) return pass_on(repair);
    repaired_count += repair->is_whole ? 1 : 0;
    reading_count += repair->recovered_count;
  }
  const std::size_t damaged_count = findings.damaged_blocks.size();
  const std::string tally = fmt::format("Repaired {} of {} damaged blocks. Readings recovered: {}.", repaired_count,
                                        damaged_count, reading_count);
  if (repaired_count == damaged_count) return print(tally + '\n');
  return invalid("{} This backup lacks the rest, so try another, or give them up with `dewline check --accept-loss`.",
                 tally);
}

Result<> repair(const Config& config, const std::string& backup) {
  if (!std::filesystem::is_regular_file(backup)) return not_found("There is no file {}.", backup);
  if (auto checked = service::check_backup(backup); !checked) return checked;
  return with_context(config, IfMissing::fail, [&](service::Context& context) { return repair_from(context, backup); });
}

Result<> back_up(const Config& config, const std::string& destination) {
  const auto backup = check_exists(config.db).and_then(
      [&] { return service::back_up_to(config.db, destination, service::system_time()); });
  if (!backup) return pass_on(backup);
  if (auto printed = print(backup->path.string() + '\n'); !printed) return printed;
  if (backup->findings.damaged_blocks.empty()) return {};
  return invalid("The backup was made, but some readings were damaged already. Keep older ones; run `dewline check`.");
}

Result<> restore(const Config& config, const std::string& backup) {
  if (auto checked = service::check_is_file(config.db); !checked) return checked;
  if (!std::filesystem::is_regular_file(backup)) return not_found("There is no file {}.", backup);
  const auto restored = service::restore(backup, config.db, service::system_time());
  if (!restored) return pass_on(restored);
  std::string text = fmt::format("Restored {} from {}.\n", config.db, backup);
  if (restored->replaced) text += fmt::format("What it replaces is kept as {}.\n", *restored->replaced);
  if (restored->findings.damaged_blocks.empty()) return print(text);
  return print(text + describe(restored->findings)).and_then([&] { return verdict_on(restored->findings); });
}

template <class Argument>
Result<Action> with_config(Parameters& options, Result<> (*run)(const Config&, Argument),
                           std::decay_t<Argument> given) {
  return read_config(options).map([&](const Config& config) -> Action { return [=] { return run(config, given); }; });
}

}  // namespace

Commands backup_commands() {
  return {
      {"backup",
       "Write a verified copy of the database, also while the server runs",
       {argument("destination", "A new file, or a folder"), db_option, config_option},
       [](Parameters& options) { return with_config(options, back_up, options.text("destination").value_or("")); }},
      {"restore",
       "Put a backup in the database's place, while the server is stopped",
       {argument("backup", "The backup's file"), db_option, config_option},
       [](Parameters& options) { return with_config(options, restore, options.text("backup").value_or("")); }},
      {"repair",
       "Take damaged readings from a backup, and keep all else",
       {argument("backup", "A backup from before the damage"), db_option, config_option},
       [](Parameters& options) { return with_config(options, repair, options.text("backup").value_or("")); }},
      {"check",
       "Look for damage in the database or in a backup",
       {flag("rebuild", "Also make the summaries again from the readings"),
        flag("accept_loss", "Give up the damaged readings that no backup could repair"), db_option, config_option},
       [](Parameters& options) {
         return with_config(options, check, {options.flag("rebuild"), options.flag("accept_loss")});
       }},
  };
}

}  // namespace dewline::cli
