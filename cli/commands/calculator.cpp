#include "service/risk/calculator.hpp"

#include "cli/commands/table.hpp"
#include "core/base/text.hpp"
#include "core/json/json.hpp"

namespace dewline::cli {
namespace {

using psychro::Table;

constexpr Option formula_option{
    "formula", "NAME", "iapws (the default), iapws-ice, magnus, magnus-two-branch, sensirion, nws, buck or lawrence"};

// Rounded first, and with 0 added, so that -0.001 does not show as -0.0.
std::string cell(double value, int width, int decimals) {
  return fmt::format("{:{}.{}f}", round_to(value, decimals) + 0.0, width, decimals);
}

std::string describe(const psychro::Calculation& calculation) {
  std::string text;
  for (const psychro::CalculatedValue& one : calculation.values) {
    if (one.value) text += fmt::format("{:34}{} {}\n", one.label, cell(*one.value, 10, one.decimals), one.symbol);
  }
  return text;
}

std::string describe_grid(const Table& table, std::string_view title, const Table::Grid& grid, int decimals) {
  const std::string_view unit = psychro::conversion_for("temperature_c", table.units).symbol;
  std::string text = fmt::format("{}, in {}\n{:>9}", title, unit, fmt::format("{} \\ %RH", unit));
  for (const double rh_pct : table.rh_pcts) text += fmt::format("{:>7}", format_number(rh_pct));
  for (std::size_t row = 0; row < grid.size(); ++row) {
    text += fmt::format("\n{:>9}", format_number(table.temperatures[row]));
    for (const auto& value : grid[row]) text += value ? cell(*value, 7, decimals) : "      -";
  }
  return text + "\n\n";
}

std::string describe(const Table& table) {
  std::string text = describe_grid(table, "Dew point", table.dew_points, 1) +
                     describe_grid(table, "Margin of the air", table.margins, 1);
  if (table.formula != psychro::TableInput{}.formula) {
    text += describe_grid(table, fmt::format("Error of {}", table.formula), table.errors, 2);
  }
  text += "Largest error of each approximation on this grid\n";
  for (const Table::WorstError& worst : table.worst_errors) {
    text += fmt::format("  {:18}{}  at {} and {} %RH\n", worst.formula, cell(worst.error, 8, 3),
                        format_number(worst.temperature), format_number(worst.rh_pct));
  }
  return text;
}

template <auto read_input, auto work_out>
Result<Action> prepare(Parameters& options) {
  const bool as_json = options.flag("json");
  return read_input(options).and_then(work_out).map(
      [&](const auto& answer) { return printing(as_json ? json::dump(answer) + '\n' : describe(answer)); });
}

}  // namespace

Commands calculator_commands() {
  return {
      {"calc",
       "Work out the dew point, and more, from temperature and RH",
       {{"t", "TEMPERATURE", "Of the air (required)"},
        {"rh", "PERCENT", "Relative humidity (required)"},
        {"surface", "TEMPERATURE", "Of a cold surface"},
        {"wind", "SPEED", "For wind chill and apparent temperature"},
        {"t_accuracy", "DEGREES", "The sensor's stated accuracy, for a ± on the dew point"},
        {"rh_accuracy", "PERCENT", "The same for RH"},
        formula_option,
        units_option,
        json_option},
       prepare<service::read_calculator_input, psychro::calculate>},
      {"table",
       "Print dew point and margin over a grid of temperature and RH",
       {{"t_min", "TEMPERATURE", "The first row (default -45 °C)"},
        {"t_max", "TEMPERATURE", "The last row (default 60 °C)"},
        {"t_step", "DEGREES", "Between rows (default 5 °C)"},
        {"rh_min", "PERCENT", "The first column (default 1)"},
        {"rh_max", "PERCENT", "The last column (default 100)"},
        {"rh_step", "PERCENT", "Between columns (default 5)"},
        formula_option,
        units_option,
        json_option},
       prepare<service::read_table_input, psychro::make_table>},
  };
}

}  // namespace dewline::cli
