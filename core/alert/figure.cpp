#include "core/alert/figure.hpp"

#include <algorithm>
#include <cmath>

#include "core/risk/germination.hpp"
#include "core/risk/timeline.hpp"

namespace dewline::alert {
namespace {

using namespace std::chrono_literals;
using risk::one_day;
using risk::one_year;

void forget(std::vector<Slot>& slots, Time up_to) {
  std::erase_if(slots, [&](const Slot& slot) { return slot.from <= up_to; });
}

Slot& slot_at(std::vector<Slot>& slots, Time time, Seconds length) {
  const Time from = time - time.time_since_epoch() % length;
  if (slots.empty() || slots.back().from != from) slots.push_back({from});
  return slots.back();
}

void add(Slot& slot, double value, TimeRange spell) {
  slot.hours += to_hours(spell.to - spell.from);
  slot.sum += value * to_hours(spell.to - spell.from);
}

Slot total_of(const std::vector<Slot>& slots) {
  Slot total;
  for (const Slot& slot : slots) {
    total.sum += slot.sum;
    total.hours += slot.hours;
  }
  return total;
}

std::optional<double> value_of(std::string_view quantity, const series::Observation& held) {
  const series::Field* field = series::find_field(quantity);
  return field != nullptr ? field->of(held) : std::nullopt;
}

// As `days_to_germination` in a risk report: until the year's risk factor reaches its next whole number, if the last
// day repeats.
Figure days_to_germination(risk::Air surface, Time time, TimeRange spell, const Check& check, Memory& memory) {
  constexpr double never_days = 36'500;
  constexpr double harmless_per_day = 1.0 / 180;
  if (!spell.empty()) add(slot_at(memory.day, spell.from, 1h), memory.input, spell);
  if (!spell.empty() && memory.input > 0) add(slot_at(memory.year, spell.from, 14 * one_day), memory.input, spell);
  forget(memory.day, time - one_day);
  forget(memory.year, time - one_year - 14 * one_day);
  memory.input = risk::germination_per_day(surface);

  const Slot day = total_of(memory.day);
  const double per_day = day.hours > 0 ? day.sum / day.hours : memory.input;
  const double risk_factor = total_of(memory.year).sum / 24;
  const double days = per_day > 0 ? (std::floor(risk_factor) + 1 - risk_factor) / per_day : never_days;
  // The figure leaps up at the very moment of germination, which is no reason to resolve.
  return {std::min(days, never_days), check.limits, per_day < harmless_per_day};
}

double swing(double value, Time time, Memory& memory) {
  forget(memory.day, time - one_day);
  const std::size_t slots_before = memory.day.size();
  Slot& now = slot_at(memory.day, time, 1h);
  const bool is_new = memory.day.size() > slots_before;
  now.low = is_new ? value : std::min(now.low, value);
  now.high = is_new ? value : std::max(now.high, value);
  return std::ranges::max(memory.day, {}, &Slot::high).high - std::ranges::min(memory.day, {}, &Slot::low).low;
}

double lux_hours_this_year(double lux, Time time, TimeRange spell, Memory& memory) {
  using namespace std::chrono;
  const Time new_year = sys_days{year_month_day{floor<days>(time)}.year() / 1 / 1};
  if (spell.from < new_year) memory.total = 0;
  spell = spell.within({new_year, time});
  if (!spell.empty()) memory.total += memory.input * to_hours(spell.to - spell.from);
  memory.input = lux;
  return memory.total;
}

// Cells differ, so with no limit set one is low at 85 % of the highest voltage that it has shown. Most sensors stop
// at about 2.4 V, which gives a floor for all but those that run on a single 1.5 V cell.
Figure battery_voltage(double volts, const Check& check, Memory& memory) {
  memory.total = std::max(memory.total, volts);
  const double low = std::max(0.85 * memory.total, memory.total > 2 ? 2.6 : 0);
  return {volts, check.limits.any() ? check.limits : risk::Limits{low, {}}};
}

}  // namespace

std::optional<Figure> measure(const Check& check, const Reading& reading, const series::Observation& held,
                              TimeRange spell, Memory& memory) {
  std::optional<double> value;
  switch (check.kind) {
    case Kind::condensation: value = held.derived.dew_point_margin_c; break;
    case Kind::leak: value = reading.values.get(Quantity::leak); break;
    case Kind::band: value = value_of(check.quantity, held); break;
    case Kind::mold:
      if (const auto surface = risk::climate_of(held.measured).at_surface()) {
        return days_to_germination(*surface, reading.time, spell, check, memory);
      }
      break;
    case Kind::corrosion:
      // As in ISO 9223, frozen metal does not count as wet.
      if (const auto surface = risk::climate_of(held.measured).at_surface()) {
        value = surface->temperature.value > 0 ? surface->rh.value : 0;
      }
      break;
    case Kind::swing:
      if (const auto now = value_of(check.quantity, held)) value = swing(*now, reading.time, memory);
      break;
    case Kind::light:
      if (const auto lux = held.measured.get(Quantity::lux))
        value = lux_hours_this_year(*lux, reading.time, spell, memory);
      break;
    case Kind::battery:
      value = value_of(check.quantity, {reading.time, reading.values});
      if (value && check.quantity == "battery_v") return battery_voltage(*value, check, memory);
      break;
    default: break;
  }
  return value ? std::optional{Figure{*value, check.limits}} : std::nullopt;
}

bool prefers_surface(const Check& check) {
  return check.kind == Kind::condensation || check.kind == Kind::mold || check.kind == Kind::corrosion ||
         check.quantity == "dew_point_margin_c";
}

Seconds look_back_of(const Check& check) {
  if (check.is_for_stopped_value()) return 30 * one_day + check.hold;
  const bool sums_a_year = check.kind == Kind::mold || check.kind == Kind::light;
  return sums_a_year ? one_year + one_day : 2 * one_day + check.hold;
}

}  // namespace dewline::alert
