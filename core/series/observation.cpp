#include "core/series/observation.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "core/json/json.hpp"

namespace dewline::series {
namespace {

Conversions make_conversions(psychro::UnitSystem units) {
  Conversions conversions;
  for (std::size_t i = 0; i < fields.size(); ++i) conversions[i] = psychro::conversion_for(fields[i].name, units);
  return conversions;
}

bool tells_of_damp(const Measurements& values) {
  return values.has(Quantity::temperature) || values.has(Quantity::rh) || values.has(Quantity::surface_temperature);
}

// Calls `visit(key, value)` for each wanted field that is known. The value is a bool or a `json::Rounded`.
template <class Visit>
void for_each_value(const Observation& observation, psychro::UnitSystem units, Selection wanted, Visit visit) {
  const Conversions& conversions = conversions_to(units);
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const Field& field = fields[i];
    const auto value = field.of(observation);
    if (!value || !wanted[i]) continue;
    if (field.quantity && info(*field.quantity).is_flag) {
      visit(conversions[i].key, *value != 0);
    } else {
      visit(conversions[i].key, conversions[i].rounded(value, field.decimals));
    }
  }
}

Json with_values(Json object, const Observation& observation, psychro::UnitSystem units) {
  for_each_value(observation, units, all_fields, [&](const std::string& key, auto value) { object[key] = value; });
  return object;
}

}  // namespace

void Observer::hold(const HeldReading& reading) {
  now_ = reading.time;
  for (const QuantityInfo& kind : quantities) {
    Time& holds_until = holds_until_[index_of(kind.quantity)];
    if (const auto steps = reading.values.steps(kind.quantity)) {
      held_.restore_steps(kind.quantity, *steps);
      holds_until = reading.holds_until;
    } else if (holds_until <= now_) {
      held_.clear(kind.quantity);
    }
  }
}

Observation Observer::observe(const HeldReading& reading) {
  hold(reading);
  return {now_, reading.values, tells_of_damp(reading.values) ? psychro::derive(held_) : psychro::Derived{}};
}

Observation Observer::current() const { return {now_, held_, psychro::derive(held_)}; }

const Field* find_field(std::string_view name) {
  const auto* found = std::ranges::find(fields, name, &Field::name);
  return found == fields.end() ? nullptr : found;
}

const Conversions& conversions_to(psychro::UnitSystem units) {
  using enum psychro::UnitSystem;
  static const std::array by_system{make_conversions(metric), make_conversions(imperial), make_conversions(si)};
  return by_system.at(static_cast<std::size_t>(units));
}

Result<Selection> parse_selection(std::string_view keys) {
  using enum psychro::UnitSystem;
  Selection selection;
  for (const std::string_view key : split(keys, ',')) {
    Selection named;
    for (const auto units : {metric, imperial, si}) {
      for (std::size_t i = 0; i < fields.size(); ++i) named[i] = named[i] || conversions_to(units)[i].key == trim(key);
    }
    if (named.none()) return invalid("{} is not a field. Use {}.", quote(key), list_names(fields));
    selection |= named;
  }
  return selection;
}

bool has_derived(Selection selection) {
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (selection[i] && !fields[i].quantity) return true;
  }
  return false;
}

Json json_of_values(const Observation& observation, psychro::UnitSystem units) {
  return with_values(Json::object(), observation, units);
}

Json json_of(const Observation& observation, psychro::UnitSystem units) {
  return with_values({{"time", observation.time}}, observation, units);
}

void write_values(json::Writer& writer, const Observation& observation, psychro::UnitSystem units, Selection wanted) {
  for_each_value(observation, units, wanted, [&](const std::string& key, auto value) { writer.field(key, value); });
}

void write_fields(json::Writer& writer, const Observation& observation, psychro::UnitSystem units, Selection wanted) {
  writer.field("time", observation.time);
  write_values(writer, observation, units, wanted);
}

}  // namespace dewline::series
