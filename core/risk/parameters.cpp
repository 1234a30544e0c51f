#include "core/risk/parameters.hpp"

#include <algorithm>

#include "core/base/text.hpp"

namespace dewline::risk {
namespace {

std::optional<double> number_between(Parameters& parameters, std::string_view name, double min, double max) {
  const auto number = parameters.number(name);
  if (!number || (*number >= min && *number <= max)) return number;
  parameters.refuse(name, fmt::format("It must be from {} to {}, not {}.", format_number(min), format_number(max),
                                      format_number(*number)));
  return std::nullopt;
}

Result<std::vector<AppliedGuideline>> parse_guideline_names(std::string_view names) {
  std::vector<AppliedGuideline> all;
  for (const std::string_view name : split(names, ',')) {
    auto guideline = find_guideline(name);
    if (!guideline) return pass_on(guideline);
    if (std::ranges::find(all, *guideline, &AppliedGuideline::guideline) == all.end())
      all.push_back({std::move(*guideline)});
  }
  return all;
}

template <class T>
void replace_if_given(T& option, const std::optional<T>& given) {
  if (given) option = *given;
}

template <class T>
void replace_if_given(std::optional<T>& option, const std::optional<T>& given) {
  if (given) option = given;
}

}  // namespace

Options read_options(Parameters& parameters, Options options) {
  replace_if_given(options.materials, parameters.parsed("materials", parse_materials));
  replace_if_given(options.guidelines, parameters.parsed("guideline", parse_guideline_names));
  replace_if_given(options.vtt_class, parameters.parsed("vtt_class", parse_vtt_class));
  replace_if_given(options.activation_energy_kj_mol, number_between(parameters, "activation_energy", 20, 200));
  replace_if_given(options.light_sensitivity, parameters.parsed("light_sensitivity", parse_light_sensitivity));
  replace_if_given(options.light_budget_lux_hours, number_between(parameters, "light_budget", 1, 100'000'000));
  return options;
}

WhatIf read_what_if(Parameters& parameters, psychro::UnitSystem units) {
  const psychro::Conversion degrees = psychro::conversion_for("change_c", units);
  const double most = degrees.from_metric(50.0);
  WhatIf what_if;
  what_if.temperature_change_k = degrees.to_metric(number_between(parameters, "warmer_by", -most, most).value_or(0));
  what_if.rh_pct = {number_between(parameters, "hold_rh_min", 0, 100),
                    number_between(parameters, "hold_rh_max", 0, 100)};
  replace_if_given(what_if.temperature_factor, number_between(parameters, "temperature_factor", 0, 1));
  if (what_if.rh_pct.max && what_if.rh_pct.min > what_if.rh_pct.max)
    parameters.refuse("hold_rh_min", fmt::format("It must not be above {}.", parameters.spell("hold_rh_max")));
  return what_if;
}

}  // namespace dewline::risk
