#include "service/risk/advice.hpp"

#include "service/series/periods.hpp"
#include "service/series/space_history.hpp"
#include "service/site/spaces.hpp"

namespace dewline::service {

std::optional<PresentAir> present_air(const storage::Snapshot& snapshot, const History& history, Time now) {
  constexpr Seconds max_age = std::chrono::hours{2};
  constexpr Seconds clock_error = std::chrono::minutes{5};
  std::optional<HeldReading> temperature;
  std::optional<HeldReading> rh;
  for_each_reading(snapshot, history, {now - max_age, now + clock_error}, [&](const HeldReading& reading) {
    if (reading.values.has(Quantity::temperature)) temperature = reading;
    if (reading.values.has(Quantity::rh)) rh = reading;
  });
  if (!temperature || !rh || temperature->holds_until <= now || rh->holds_until <= now) return std::nullopt;
  return PresentAir{
      std::min(temperature->time, rh->time),
      {Celsius{*temperature->values.get(Quantity::temperature)}, PercentRh{*rh->values.get(Quantity::rh)}}};
}

std::optional<PresentAir> present_outdoor_air(const storage::Snapshot& snapshot, const Subject& subject, Time now) {
  std::optional space = subject.key.space;
  if (const auto home = space ? std::nullopt : home_of(snapshot, subject.key.sensor.value(), moment(now))) {
    space = home->space;
  }
  return space ? present_air(snapshot, *outdoor_history_of(snapshot, *space), now) : std::nullopt;
}

}  // namespace dewline::service
