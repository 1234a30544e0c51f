// Mold can germinate soon, if the climate stays as it is.
#include <algorithm>
#include <cmath>

#include "core/alert/figure.hpp"
#include "core/base/plural.hpp"
#include "core/risk/germination.hpp"
#include "core/risk/timeline.hpp"
#include "service/alerts/kind.hpp"

namespace dewline::service::alerts::kinds {
namespace {

using namespace std::chrono_literals;
using namespace alert;
using risk::one_day;
using risk::one_year;

constexpr std::array defaults{CheckDefaults{.limits = {.min = 14}, .hysteresis = 14, .hold = 3h, .clear = 72h}};

void add(Slot& slot, double value, TimeRange interval) {
  slot.hours += to_hours(interval.to - interval.from);
  slot.sum += value * to_hours(interval.to - interval.from);
}

Slot total_of(const std::vector<Slot>& slots) {
  Slot total;
  for (const Slot& slot : slots) {
    total.sum += slot.sum;
    total.hours += slot.hours;
  }
  return total;
}

// As `days_to_germination` in a risk report: until the year's risk factor reaches its next whole number, if the last
// day repeats. The memory has the growth per day: by the hour, by the fortnight, and as `input` at the last sample.
std::optional<Figure> days_to_germination(const Check& /*check*/, const Sample& sample, Memory& memory) {
  constexpr double never_days = 36'500;
  constexpr double harmless_per_day = 1.0 / 180;
  const auto surface = risk::climate_of(sample.held.measured).at_surface();
  if (!surface) return std::nullopt;

  if (const TimeRange previous = sample.previous; !previous.empty()) {
    add(slot_at(memory.day, previous.from, 1h), memory.input, previous);
    if (memory.input > 0) add(slot_at(memory.year, previous.from, 14 * one_day), memory.input, previous);
  }
  forget(memory.day, sample.reading.time - one_day);
  forget(memory.year, sample.reading.time - one_year - 14 * one_day);
  memory.input = risk::germination_per_day(*surface);

  const Slot day = total_of(memory.day);
  const double per_day = day.hours > 0 ? day.sum / day.hours : memory.input;
  const double risk_factor = total_of(memory.year).sum / 24;
  const double days = per_day > 0 ? (std::floor(risk_factor) + 1 - risk_factor) / per_day : never_days;
  // The figure leaps up at the very moment of germination, which is no reason to resolve.
  return Figure{.value = std::min(days, never_days), .may_clear = per_day < harmless_per_day};
}

Wording wording(const Finding& found, const Phrases& phrases) {
  return {"Mold risk",
          fmt::format("If this climate goes on, mold can germinate {}. It has been this damp since {}.",
                      found.value < 1 ? "within a day" : "in about " + counted(std::lround(found.value), "day"),
                      phrases.since),
          "Bring the humidity below 65 %: dehumidify, keep the air moving, and look for where the damp comes from. "
          "Inspect leather, cloth and paper near outside walls."};
}

}  // namespace

extern constexpr AlertKind mold{
    .model = {.id = KindId{2},
              .name = "mold",
              .scope = alert::Scope::indoor_climate,
              .unit = {"days_to_germination", "days"},
              .takes = {.min = true},
              .defaults = defaults,
              .measurement =
                  {.figure = days_to_germination, .sums_over = one_year, .uses_surface = true, .has_memory = true}},
    .wording = wording,
};

}  // namespace dewline::service::alerts::kinds
