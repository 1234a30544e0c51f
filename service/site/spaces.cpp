#include "service/site/spaces.hpp"

#include <algorithm>
#include <array>

#include "core/base/text.hpp"
#include "core/sensor/sensor_id.hpp"
#include "service/series/periods.hpp"
#include "service/series/sensor_history.hpp"
#include "service/series/space_history.hpp"

namespace dewline::service {
namespace {

using storage::Placement;
using storage::Space;
using Role = Placement::Role;

constexpr std::array<std::string_view, 3> role_names{"air", "cold_spot", "outdoor"};

std::size_t height_of(const storage::Snapshot& snapshot, storage::SpaceKey key) {
  std::size_t below = 0;
  for (const Space& child : storage::spaces::children(snapshot, key)) {
    below = std::max(below, height_of(snapshot, child.key));
  }
  return below + 1;
}

Result<> check_parent(const storage::Snapshot& snapshot, const Space& space) {
  constexpr std::size_t max_depth = 10;
  if (!space.parent) return {};
  const auto around = storage::spaces::lineage(snapshot, *space.parent);
  if (std::ranges::count(around, space.key, &Space::key) > 0) {
    return invalid("parent: {} cannot be within itself, or within one of its own spaces.", space.id);
  }
  if (around.size() + height_of(snapshot, space.key) > max_depth) {
    return invalid("parent: Spaces can be at most {} deep.", max_depth);
  }
  return {};
}

Failure already_placed(const storage::Snapshot& snapshot, const Placement& other) {
  return fail(ErrorKind::conflict,
              "The sensor {} is in {} from {} (placement {}). Change one of the two periods, or delete that placement.",
              storage::sensors::find(snapshot, other.sensor).value().id,
              storage::spaces::find(snapshot, other.space).value().id, format_rfc3339(other.period.from), other.id);
}

Result<> check_placement(const storage::Snapshot& snapshot, const Placement& placement) {
  const auto only = [&](Quantity allowed) { return claims_of(placement) == std::vector{allowed}; };
  if (placement.role == Role::cold_spot && !only(Quantity::surface_temperature)) {
    return invalid("quantities: A sensor on a cold spot supplies surface_temperature_c and nothing else.");
  }
  if (placement.role == Role::outdoor && !only(Quantity::wind)) {
    return invalid("quantities: An outdoor sensor supplies wind_km_h and nothing else to the space's own readings.");
  }
  for (const Placement& other : storage::placements::of_sensor(snapshot, placement.sensor, placement.period)) {
    const bool twice = other.space == placement.space && other.role == placement.role;
    if (other.id != placement.id && (twice || !(other.shared || placement.shared))) {
      return already_placed(snapshot, other);
    }
  }
  return {};
}

Result<> interrupt(storage::Transaction& tx, const Placement& placement, TimeRange away) {
  if (placement.period.from >= away.from) return already_placed(tx, placement);
  Placement part = placement;
  part.period = {placement.period.from, away.from};
  storage::placements::update(tx, part);
  part.period = {away.to, placement.period.to};
  if (!part.period.empty()) storage::placements::add(tx, part);
  return {};
}

Result<Placement> take_over(storage::Transaction& tx, const NewPlacement& wanted) {
  for (const Placement& old : storage::placements::of_sensor(tx, *wanted.replaces, moment(wanted.period.from))) {
    if (old.space == wanted.space) return interrupt(tx, old, wanted.period).map([&] { return old; });
  }
  return invalid("replaces: That sensor is not in this space at {}.", format_rfc3339(wanted.period.from));
}

// A light meter must not take the lead in temperature and RH for having come first.
std::vector<Quantity> quantities_unless_of_air(const storage::Snapshot& snapshot, storage::SensorKey sensor) {
  constexpr std::size_t sample_size = 256;
  const auto history = history_of(snapshot, storage::sensors::find(snapshot, sensor).value());
  Measurements seen;
  for (const HeldReading& reading : history->page(snapshot, {}, sample_size, storage::Order::newest_first)) {
    seen.fill_from(reading.values);
  }
  std::vector<Quantity> measured;
  if (seen.has(Quantity::temperature) && seen.has(Quantity::rh)) return measured;
  for (const QuantityInfo& kind : quantities) {
    if (seen.has(kind.quantity) && describes_a_space(kind.quantity)) measured.push_back(kind.quantity);
  }
  return measured;
}

bool has_primary_rival(const storage::Snapshot& snapshot, const Placement& placement) {
  const auto claimed = claims_of(placement);
  const auto is_rival = [&](const Placement& other) {
    return other.primary && std::ranges::find_first_of(claimed, claims_of(other)) != claimed.end();
  };
  return std::ranges::any_of(storage::placements::in_space(snapshot, placement.space, placement.period), is_rival);
}

}  // namespace

Result<Space> find_space(const storage::Snapshot& snapshot, std::string_view id) {
  if (auto space = storage::spaces::find(snapshot, parse_sensor_id(id).value_or(""))) return std::move(*space);
  return not_found("There is no space {}.", quote(id));
}

Result<> create_space(storage::Transaction& tx, const Space& space) {
  if (storage::spaces::find(tx, space.id)) {
    return fail(ErrorKind::conflict, "The space {} exists already. Give this one another id.", space.id);
  }
  return check_parent(tx, space).map([&] { storage::spaces::add(tx, space); });
}

Result<> update_space(storage::Transaction& tx, const Space& space) {
  return check_parent(tx, space).map([&] { storage::spaces::update(tx, space); });
}

Result<> delete_space(storage::Transaction& tx, const Space& space) {
  if (const auto within = storage::spaces::children(tx, space.key); !within.empty()) {
    return fail(ErrorKind::conflict, "{} has spaces within it, such as {}. Move or delete those first.", space.id,
                within.front().id);
  }
  storage::spaces::remove(tx, space.key);
  return {};
}

Result<Placement> place(storage::Transaction& tx, const NewPlacement& wanted) {
  std::optional<Placement> replaced;
  if (wanted.replaces) {
    const auto old = take_over(tx, wanted);
    if (!old) return pass_on(old);
    replaced = *old;
  }
  for (const Placement& old : storage::placements::of_sensor(tx, wanted.sensor, wanted.period)) {
    if (const auto left = wanted.shared ? Result<>{} : interrupt(tx, old, wanted.period); !left) return pass_on(left);
  }
  Placement placement{.space = wanted.space, .sensor = wanted.sensor, .period = wanted.period, .shared = wanted.shared};
  placement.role = wanted.role.value_or(replaced ? replaced->role : Role::air);
  if (wanted.quantities) {
    placement.quantities = *wanted.quantities;
  } else if (replaced && replaced->role == placement.role) {
    placement.quantities = replaced->quantities;
  } else if (placement.role == Role::air) {
    placement.quantities = quantities_unless_of_air(tx, wanted.sensor);
  }
  placement.primary = wanted.primary.value_or(replaced ? replaced->primary : !has_primary_rival(tx, placement));
  return check_placement(tx, placement).map([&] {
    placement.id = storage::placements::add(tx, placement);
    return placement;
  });
}

Result<> update_placement(storage::Transaction& tx, const Placement& placement) {
  return check_placement(tx, placement).map([&] { storage::placements::update(tx, placement); });
}

std::optional<Placement> home_of(const storage::Snapshot& snapshot, storage::SensorKey sensor, TimeRange range) {
  const auto placements = storage::placements::of_sensor(snapshot, sensor, range);
  if (placements.empty()) return std::nullopt;
  return std::ranges::max(placements, {}, [](const Placement& p) { return std::pair{!p.shared, p.period.from}; });
}

std::string_view name_of(Role role) { return role_names.at(static_cast<std::size_t>(role)); }

Result<Role> parse_role(std::string_view name) {
  const auto* const found = std::ranges::find(role_names, name);
  if (found == role_names.end()) return invalid("It must be air, cold_spot or outdoor, not {}.", quote(name));
  return static_cast<Role>(found - role_names.begin());
}

}  // namespace dewline::service
