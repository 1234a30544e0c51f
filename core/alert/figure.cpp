#include "core/alert/figure.hpp"

namespace dewline::alert {

std::optional<double> value_of(std::string_view quantity, const series::Observation& observation) {
  const series::Field* field = series::find_field(quantity);
  return field != nullptr ? field->of(observation) : std::nullopt;
}

Slot& slot_at(std::vector<Slot>& slots, Time time, Seconds length) {
  const Time from = time - time.time_since_epoch() % length;
  if (slots.empty() || slots.back().from != from) slots.push_back({from});
  return slots.back();
}

void forget(std::vector<Slot>& slots, Time up_to) {
  std::erase_if(slots, [&](const Slot& slot) { return slot.from <= up_to; });
}

}  // namespace dewline::alert
