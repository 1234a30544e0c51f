#include "core/psychro/table.hpp"

#include <cmath>

#include "core/base/text.hpp"
#include "core/json/json.hpp"
#include "core/psychro/formula.hpp"
#include "core/psychro/parameter.hpp"

namespace dewline::psychro {
namespace {

constexpr int most_points_per_axis = 250;

struct Axis {
  Parameter low_parameter;
  Parameter high_parameter;
  std::string_view step_name;

  Result<std::vector<double>> points(double low, double high, double step, UnitSystem units) const {
    if (const auto checked = low_parameter.to_metric(low, units); !checked) return pass_on(checked);
    if (const auto checked = high_parameter.to_metric(high, units); !checked) return pass_on(checked);
    if (low > high) return invalid("{} must not be above {}.", low_parameter.name, high_parameter.name);
    if (!std::isfinite(step) || step <= 0) return invalid("{} must be above 0.", step_name);
    const double steps = (high - low) / step + 1e-9;
    if (steps >= most_points_per_axis)
      return invalid("{} gives more than {} values. Make it larger.", step_name, most_points_per_axis);
    std::vector<double> values;
    for (int i = 0; i <= static_cast<int>(steps); ++i) values.push_back(round_to(low + i * step, 9));
    return values;
  }
};

Result<std::vector<double>> temperature_axis(const TableInput& input) {
  constexpr Axis axis{temperature_parameter("t_min"), temperature_parameter("t_max"), "t_step"};
  const Conversion unit = conversion_for("temperature_c", input.units);
  const bool imperial = input.units == UnitSystem::imperial;
  return axis.points(input.t_min.value_or(unit.from_metric(imperial ? -40 : -45)),
                     input.t_max.value_or(unit.from_metric(60)), input.t_step.value_or(imperial ? 10 : 5), input.units);
}

Result<std::vector<double>> rh_axis(const TableInput& input) {
  constexpr Axis axis{{"rh_min", "rh_pct", 1, 100}, {"rh_max", "rh_pct", 1, 100}, "rh_step"};
  const double high = input.rh_max.value_or(100);
  const double step = input.rh_step.value_or(5);
  // With no start given, the columns are round multiples of the step, after one for the driest air.
  const bool multiples = !input.rh_min && step > 1 && step <= high;
  auto points = axis.points(multiples ? step : input.rh_min.value_or(1), high, step, input.units);
  if (points && multiples) points->insert(points->begin(), 1);
  return points;
}

std::optional<double> error_k(const Formula& formula, Celsius air, PercentRh rh) {
  const auto own = formula.dew_point(air, rh);
  const auto exact = exact_formula().dew_point(air, rh);
  if (!own || !exact) return std::nullopt;
  return own->value - exact->value;
}

class Tabulator {
 public:
  explicit Tabulator(const Table& table)
      : table_(table),
        degrees_(conversion_for("temperature_c", table.units)),
        difference_(conversion_for("error_c", table.units)) {}

  Table::Grid dew_points(const Formula& formula) const {
    return grid(degrees_, [&](Celsius air, PercentRh rh) -> std::optional<double> {
      const auto dew = formula.dew_point(air, rh);
      return dew ? std::optional{dew->value} : std::nullopt;
    });
  }

  Table::Grid margins(const Formula& formula) const {
    return grid(difference_, [&](Celsius air, PercentRh rh) { return formula.margin_k(air, rh, air); });
  }

  Table::Grid errors(const Formula& formula) const {
    return grid(difference_, [&](Celsius air, PercentRh rh) { return error_k(formula, air, rh); });
  }

  Table::WorstError worst_error(const Formula& formula) const {
    Table::WorstError worst{formula.name, formula.title, 0, table_.temperatures.front(), table_.rh_pcts.front()};
    const Table::Grid all = errors(formula);
    for (std::size_t row = 0; row < all.size(); ++row) {
      for (std::size_t column = 0; column < all[row].size(); ++column) {
        const double error = std::abs(all[row][column].value_or(0));
        if (error > worst.error)
          worst = {formula.name, formula.title, error, table_.temperatures[row], table_.rh_pcts[column]};
      }
    }
    return worst;
  }

 private:
  template <class MetricCell>
  Table::Grid grid(const Conversion& unit, MetricCell cell) const {
    Table::Grid rows;
    for (const double temperature : table_.temperatures) {
      const Celsius air{degrees_.to_metric(temperature)};
      auto& row = rows.emplace_back();
      for (const double rh_pct : table_.rh_pcts) row.push_back(unit.from_metric(cell(air, PercentRh{rh_pct})));
    }
    return rows;
  }

  const Table& table_;
  Conversion degrees_;
  Conversion difference_;
};

Json json_of(const Table::Grid& grid) {
  Json rows = Json::array();
  for (const auto& row : grid) {
    Json& cells = rows.emplace_back(Json::array());
    for (const auto& cell : row) cells.emplace_back(json::Rounded{cell, 3});
  }
  return rows;
}

}  // namespace

Result<Table> make_table(const TableInput& input) {
  const auto formula = find_formula(input.formula);
  if (!formula) return pass_on(formula);
  const auto temperatures = temperature_axis(input);
  if (!temperatures) return pass_on(temperatures);
  const auto rh_pcts = rh_axis(input);
  if (!rh_pcts) return pass_on(rh_pcts);

  Table table{(*formula)->name, input.units, *temperatures, *rh_pcts};
  const Tabulator tabulator(table);
  table.dew_points = tabulator.dew_points(**formula);
  table.margins = tabulator.margins(**formula);
  table.errors = tabulator.errors(**formula);
  for (const Formula& other : formulas())
    if (&other != &exact_formula()) table.worst_errors.push_back(tabulator.worst_error(other));
  return table;
}

void to_json(Json& json, const Table& table) {
  const auto key = [&table](std::string_view metric_key) { return conversion_for(metric_key, table.units).key; };
  json = {{"formula", table.formula},
          {"units", name_of(table.units)},
          {key("temperature_c"), table.temperatures},
          {"rh_pct", table.rh_pcts},
          {key("dew_point_c"), json_of(table.dew_points)},
          {key("dew_point_margin_c"), json_of(table.margins)},
          {key("error_c"), json_of(table.errors)},
          {"formulas", Json::array()}};
  for (const Table::WorstError& worst : table.worst_errors) {
    json["formulas"].push_back({{"name", worst.formula},
                                {"title", worst.title},
                                {key("max_error_c"), json::Rounded{worst.error, 3}},
                                {key("temperature_c"), worst.temperature},
                                {"rh_pct", worst.rh_pct}});
  }
}

}  // namespace dewline::psychro
