// None of these upgrades the file that it is given, except `repair`, and `check` with a flag.
#include "cli/commands/table.hpp"
#include "cli/config.hpp"
#include "core/base/text.hpp"
#include "service/ops/database_files.hpp"
#include "service/ops/repairs.hpp"

namespace dewline::cli {
namespace {

using service::Application;
using service::Caller;
using service::DamageReport;

std::string describe(const DamageReport& damage) {
  std::string text;
  for (const std::string& fault : damage.file_faults) text += fmt::format("Fault in the file: {}\n", printable(fault));
  if (!text.empty()) return text;
  for (const auto& block : damage.damaged_blocks) {
    text += fmt::format("Damaged: the readings of {} {}\n", block.sensor_id, period_of(block));
  }
  return text + fmt::format("Sensors: {}\nBlocks of readings: {}, of which damaged: {}\nDamaged summaries: {}\n",
                            damage.sensor_count, damage.block_count, damage.damaged_blocks.size(),
                            damage.damaged_summary_count);
}

Result<> verdict_on(const DamageReport& damage) {
  if (!damage.file_faults.empty()) return invalid("The file is damaged. Use `dewline restore` with a backup.");
  if (!damage.damaged_blocks.empty()) {
    return invalid(
        "Some readings are damaged, and all others are readable. Use `dewline repair` with an older backup.");
  }
  return print("No damage found to any reading.\n");
}

struct CheckOptions {
  bool rebuild = false;
  bool accept_loss = false;
};

Result<> check(const Config& config, CheckOptions options) {
  const auto damage = check_database_exists(config).and_then([&] { return service::inspect_database(config.db); });
  if (!damage) return pass_on(damage);
  auto outcome = print(describe(*damage));
  if (outcome && options.rebuild && damage->file_faults.empty()) {
    outcome = with_application(config, IfMissing::fail, [&](Application& app) {
      return app.repairs.rebuild_summaries(*damage).and_then([] { return print("The summaries were made again.\n"); });
    });
  }
  if (outcome && options.accept_loss && !damage->damaged_blocks.empty()) {
    return with_application(config, IfMissing::fail, [&](Application& app) {
      return app.repairs.accept_loss(Caller::at_command_line("check --accept-loss", ""), *damage).and_then([] {
        return print("The damaged blocks were given up. What was not repaired stays a gap.\n");
      });
    });
  }
  return outcome.and_then([&] { return verdict_on(*damage); });
}

Result<> report_repair(const service::RepairOutcome& outcome) {
  const std::string tally = fmt::format("Repaired {} of {} damaged blocks. Readings recovered: {}.",
                                        outcome.repaired_blocks, outcome.damaged_blocks, outcome.recovered_readings);
  if (outcome.repaired_blocks == outcome.damaged_blocks) return print(tally + '\n');
  return invalid("{} This backup lacks the rest, so try another, or give them up with `dewline check --accept-loss`.",
                 tally);
}

Result<> repair(const Config& config, const std::string& backup) {
  // Before the database is opened, which may upgrade it.
  if (auto checked = service::check_backup(backup); !checked) return checked;
  return with_application(config, IfMissing::fail, [&](Application& app) {
    return app.repairs.repair_from(Caller::at_command_line("repair", ""), backup).and_then(report_repair);
  });
}

Result<> back_up(const Config& config, const std::string& destination) {
  const auto backup =
      service::check_is_file(config.db).and_then([&] { return check_database_exists(config); }).and_then([&] {
        return service::back_up_to(config.db, destination, service::system_time());
      });
  if (!backup) return pass_on(backup);
  if (auto printed = print(backup->path.string() + '\n'); !printed) return printed;
  if (backup->damage.damaged_blocks.empty()) return {};
  return invalid("The backup was made, but some readings were damaged already. Keep older ones; run `dewline check`.");
}

Result<> restore(const Config& config, const std::string& backup) {
  const auto restored = service::restore(backup, config.db, service::system_time());
  if (!restored) return pass_on(restored);
  std::string text = fmt::format("Restored {} from {}.\n", config.db, backup);
  if (restored->replaced) text += fmt::format("What it replaces is kept as {}.\n", *restored->replaced);
  if (restored->damage.damaged_blocks.empty()) return print(text);
  return print(text + describe(restored->damage)).and_then([&] { return verdict_on(restored->damage); });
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
