#include "core/psychro/parameter.hpp"

#include "core/base/text.hpp"

namespace dewline::psychro {

Result<double> Parameter::to_metric(double value, UnitSystem system) const {
  const Conversion unit = conversion_for(metric_key, system);
  const double metric = unit.to_metric(value);
  if (metric >= min && metric <= max) return metric;
  const auto shown = [&unit](double limit) { return format_number(round_to(unit.from_metric(limit), 2)); };
  return invalid("{} must be from {} to {}{}{}, not {}.", name, shown(min), shown(max), unit.symbol.empty() ? "" : " ",
                 unit.symbol, format_number(value));
}

}  // namespace dewline::psychro
