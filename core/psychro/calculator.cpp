#include "core/psychro/calculator.hpp"

#include <array>

#include "core/json/json.hpp"
#include "core/psychro/formula.hpp"
#include "core/psychro/moist_air.hpp"
#include "core/psychro/parameter.hpp"
#include "core/psychro/saturation.hpp"

namespace dewline::psychro {
namespace {

struct MetricInput {
  std::optional<double> t, rh, surface, wind, t_accuracy, rh_accuracy;
};

Result<MetricInput> to_metric(const CalculatorInput& input) {
  MetricInput metric{input.t, input.rh, input.surface, input.wind, input.t_accuracy, input.rh_accuracy};
  const QuantityInfo& wind = info(Quantity::wind);
  const std::array<std::pair<Parameter, std::optional<double>*>, 6> numbers{{
      {temperature_parameter("t"), &metric.t},
      {rh_parameter("rh"), &metric.rh},
      {temperature_parameter("surface"), &metric.surface},
      {{"wind", wind.name, wind.min, wind.max}, &metric.wind},
      {{"t_accuracy", "accuracy_c", 0, 10}, &metric.t_accuracy},
      {{"rh_accuracy", "accuracy_pct", 0, 25}, &metric.rh_accuracy},
  }};
  for (const auto& [parameter, number] : numbers) {
    if (!*number) continue;
    const auto converted = parameter.to_metric(**number, input.units);
    if (!converted) return pass_on(converted);
    *number = *converted;
  }
  return metric;
}

std::optional<double> degrees(std::optional<Celsius> t) { return t ? std::optional{t->value} : std::nullopt; }

struct MetricValue {
  std::string_view key;
  std::string_view label;
  std::optional<double> value;
};

std::vector<MetricValue> metric_values(const MetricInput& input, const Formula& formula) {
  const Celsius air{*input.t};
  const PercentRh rh{*input.rh};
  const Pascal vapor = formula.vapor_pressure(air, rh);
  const auto chill = wind_chill(air, KmPerHour{input.wind.value_or(0)});
  const auto heat = heat_index(air, rh);

  std::optional<double> surface_rh;
  if (input.surface) surface_rh = 100 * (vapor.value / formula.saturation(Celsius{*input.surface}).value);
  std::optional<double> uncertainty;
  if (input.t_accuracy || input.rh_accuracy)
    uncertainty =
        dew_point_uncertainty_k(air, rh, {input.t_accuracy.value_or(0), input.rh_accuracy.value_or(0)}, formula);

  return {
      {"temperature_c", "Temperature", air.value},
      {"rh_pct", "Relative humidity", rh.value},
      {"dew_point_c", "Dew point", degrees(formula.dew_point(air, rh))},
      {"dew_point_uncertainty_c", "Dew point uncertainty (±)", uncertainty},
      {"frost_point_c", "Frost point", degrees(frost_point(vapor))},
      {"surface_temperature_c", "Surface temperature", input.surface},
      {"surface_rh_pct", "Relative humidity at the surface", surface_rh},
      {"dew_point_margin_c", "Dew point margin", formula.margin_k(air, rh, Celsius{input.surface.value_or(air.value)})},
      {"absolute_humidity_g_m3", "Absolute humidity", absolute_humidity_g_m3(air, vapor)},
      {"vapor_pressure_pa", "Vapor pressure", vapor.value},
      {"saturation_pressure_pa", "Saturation pressure", formula.saturation(air).value},
      {"wet_bulb_c", "Wet bulb", degrees(wet_bulb(air, vapor))},
      {"mixing_ratio_g_kg", "Mixing ratio", mixing_ratio_g_kg(vapor)},
      {"specific_humidity_g_kg", "Specific humidity", specific_humidity_g_kg(vapor)},
      {"enthalpy_kj_kg", "Enthalpy", enthalpy_kj_kg(air, vapor)},
      {"wind_km_h", "Wind", input.wind},
      {"wind_chill_c", "Wind chill", degrees(chill)},
      {"heat_index_c", "Heat index", degrees(heat)},
      {"apparent_temperature_c", "Apparent temperature", chill.value_or(heat.value_or(air)).value},
  };
}

}  // namespace

Result<Calculation> calculate(const CalculatorInput& input) {
  const auto formula = find_formula(input.formula);
  if (!formula) return pass_on(formula);
  const auto metric = to_metric(input);
  if (!metric) return pass_on(metric);

  Calculation calculation{(*formula)->name, input.units, {}};
  for (const auto& [key, label, value] : metric_values(*metric, **formula)) {
    const Conversion unit = conversion_for(key, input.units);
    const int decimals = unit.extra_decimals > 1 ? 2 + unit.extra_decimals : 2;
    calculation.values.push_back({unit.key, label, unit.symbol, unit.from_metric(value), decimals});
  }
  return calculation;
}

void to_json(Json& json, const Calculation& calculation) {
  json = {{"formula", calculation.formula}, {"units", name_of(calculation.units)}};
  for (const CalculatedValue& value : calculation.values) json[value.key] = value.value;
}

}  // namespace dewline::psychro
