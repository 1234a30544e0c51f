#include "service/series/space_history.hpp"

#include <algorithm>
#include <tuple>

#include "service/series/composite_series.hpp"
#include "service/series/sensor_history.hpp"

namespace dewline::service {
namespace {

using storage::Placement;
using Role = Placement::Role;

enum class Exclusions : std::uint8_t { shown, left_out };

bool claims(const Placement& placement, Quantity quantity) {
  return std::ranges::count(claims_of(placement), quantity) > 0;
}

// One that names nothing also offers whatever else it measures, unless another claims that.
bool offers(const Placement& placement, Quantity quantity) {
  return claims(placement, quantity) ||
         (placement.role == Role::air && placement.quantities.empty() && describes_a_space(quantity));
}

// Lowest first. A new primary takes over from the old one; among the others, the first to come stays.
auto rank(const Placement& placement) {
  const std::int64_t sign = placement.primary ? -1 : 1;
  return std::tuple{!placement.primary, sign * to_unix(placement.period.from), sign * placement.id};
}

// The quantities that a placement gives to the series throughout a period.
struct Turn {
  Placement placement;
  TimeRange period;
  std::vector<Quantity> quantities;
};

void add_turn(std::vector<Turn>& turns, const Placement& placement, TimeRange period, Quantity quantity) {
  const auto same = [&](const Turn& turn) { return turn.placement.id == placement.id && turn.period == period; };
  if (const auto found = std::ranges::find_if(turns, same); found != turns.end()) {
    found->quantities.push_back(quantity);
  } else {
    turns.push_back({placement, period, {quantity}});
  }
}

std::vector<Turn> take_turns(std::vector<Placement> placements, std::optional<std::int64_t> lead = {}) {
  std::vector<Turn> turns;
  for (const QuantityInfo& kind : quantities) {
    std::ranges::sort(placements, {}, [&](const Placement& p) {
      return std::tuple{!claims(p, kind.quantity), p.id != lead, rank(p)};
    });
    Periods taken;
    for (const Placement& placement : placements) {
      if (!offers(placement, kind.quantity)) continue;
      for (const TimeRange part : without(placement.period, taken)) add_turn(turns, placement, part, kind.quantity);
      taken.push_back(placement.period);
    }
  }
  return turns;
}

std::vector<Turn> outdoor_turns(const storage::Snapshot& snapshot, storage::SpaceKey space) {
  std::vector<Turn> turns;
  Periods taken;
  for (const storage::Space& around : storage::spaces::lineage(snapshot, space)) {
    auto placements = storage::placements::in_space(snapshot, around.key);
    std::ranges::sort(placements, {}, rank);
    for (const Placement& placement : placements) {
      if (placement.role != Role::outdoor) continue;
      for (const TimeRange part : without(placement.period, taken)) {
        turns.push_back({placement, part, {Quantity::temperature, Quantity::rh}});
      }
      taken.push_back(placement.period);
    }
  }
  return turns;
}

Segments segments_for(const storage::Snapshot& snapshot, const std::vector<Turn>& turns, Exclusions exclusions,
                      const Periods& excluded_in_space = {}) {
  Segments segments;
  for (const auto& [placement, period, supplied] : turns) {
    Periods holes;
    if (exclusions == Exclusions::left_out) {
      holes = excluded_periods(snapshot, {.sensor = placement.sensor});
      holes.insert(holes.end(), excluded_in_space.begin(), excluded_in_space.end());
    }
    auto history = history_of(snapshot, storage::sensors::find(snapshot, placement.sensor).value());
    add_segment(segments, {std::move(history), period, supplied, placement.role == Role::cold_spot}, holes);
  }
  return segments;
}

std::shared_ptr<const History> series_of(const storage::Snapshot& snapshot, const storage::Space& space,
                                         const std::vector<Turn>& turns, Exclusions exclusions) {
  auto measured =
      composite_of(segments_for(snapshot, turns, exclusions, excluded_periods(snapshot, {.space = space.key})));
  if (!space.temperature_factor) return measured;
  return with_cold_wall(std::move(measured), segments_for(snapshot, outdoor_turns(snapshot, space.key), exclusions),
                        *space.temperature_factor);
}

}  // namespace

std::vector<Quantity> claims_of(const Placement& placement) {
  if (!placement.quantities.empty()) return placement.quantities;
  if (placement.role == Role::cold_spot) return {Quantity::surface_temperature};
  if (placement.role == Role::outdoor) return {Quantity::wind};
  return {Quantity::temperature, Quantity::rh};
}

std::shared_ptr<const History> history_of(const storage::Snapshot& snapshot, const storage::Space& space) {
  return series_of(snapshot, space, take_turns(storage::placements::in_space(snapshot, space.key)), Exclusions::shown);
}

std::shared_ptr<const History> judged_history_of(const storage::Snapshot& snapshot, const storage::Space& space) {
  return series_of(snapshot, space, take_turns(storage::placements::in_space(snapshot, space.key)),
                   Exclusions::left_out);
}

std::shared_ptr<const History> outdoor_history_of(const storage::Snapshot& snapshot, storage::SpaceKey space) {
  return composite_of(segments_for(snapshot, outdoor_turns(snapshot, space), Exclusions::left_out));
}

std::vector<SecondarySeries> secondary_series(const storage::Snapshot& snapshot, const storage::Space& space) {
  const auto placements = storage::placements::in_space(snapshot, space.key);
  const auto turns = take_turns(placements);
  std::vector<SecondarySeries> opinions;
  for (const Placement& placement : placements) {
    const auto whole = std::ranges::find_if(
        turns, [&](const Turn& turn) { return turn.placement.id == placement.id && turn.period == placement.period; });
    const auto in_series = [&](Quantity quantity) {
      return whole != turns.end() && std::ranges::count(whole->quantities, quantity) > 0;
    };
    if (placement.role == Role::outdoor || std::ranges::all_of(claims_of(placement), in_series)) continue;
    // It takes the lead, and the others give what it lacks: a second cold spot is judged in the air of the room.
    auto led = take_turns(placements, placement.id);
    for (Turn& turn : led) turn.period = turn.period.within(placement.period);
    std::erase_if(led, [](const Turn& turn) { return turn.period.empty(); });
    opinions.push_back({placement, series_of(snapshot, space, led, Exclusions::left_out)});
  }
  return opinions;
}

}  // namespace dewline::service
