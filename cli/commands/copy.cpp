#include "cli/commands/table.hpp"
#include "cli/progress.hpp"
#include "service/ops/database_files.hpp"

namespace dewline::cli {
namespace {

Result<> run_copy(const std::string& from, const std::string& to) {
  const auto rows = service::copy_database(from, to, ProgressLine{"Copying"}.updater());
  if (!rows) return pass_on(rows);
  return print(fmt::format("Copied and verified {} rows from {} to {}.\n", *rows, service::describe_database(from),
                           service::describe_database(to)));
}

Result<Action> prepare_copy(Parameters& options) {
  const auto from = options.text("from");
  const auto to = options.text("to");
  return options.finish().map([&]() -> Action { return [=] { return run_copy(from.value_or(""), to.value_or("")); }; });
}

}  // namespace

Commands copy_commands() {
  return {
      {"copy",
       "Copy a whole installation between SQLite and PostgreSQL",
       {argument("from", "A database file, or a postgres:// URL"), argument("to", "A new file, or an empty database")},
       prepare_copy}};
}

}  // namespace dewline::cli
