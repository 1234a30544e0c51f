#include "storage/site/spaces.hpp"

#include "core/base/text.hpp"
#include "storage/db/sql.hpp"
#include "storage/db/survey.hpp"
#include "storage/series/cache.hpp"

namespace dewline::storage {
namespace {

std::string select_spaces(std::string_view rest) {
  return std::string{
      "SELECT key, id, parent, name, kind, materials, use, temperature_factor, light_budget_lux_hours, created_at, "
      "instructions, latitude, longitude, wall, volume_m3, air_changes_per_h, heat_loss_w_k, gel_kg, "
      "gel_buffering_g_kg_pct FROM space "}
      .append(rest);
}

Space space_from(const Row& row) {
  Space s;
  row.read(s.key, s.id, s.parent, s.name, s.kind, s.materials, s.use, s.temperature_factor, s.light_budget_lux_hours,
           s.created_at, s.instructions, s.latitude, s.longitude, s.wall, s.volume_m3, s.air_changes_per_h,
           s.heat_loss_w_k, s.gel_kg, s.gel_buffering_g_kg_pct);
  return s;
}

std::string select_placements(std::string_view condition) {
  return std::string{
      "SELECT key, space, sensor, starts_at, ends_at, role, quantities, is_primary, is_shared FROM placement WHERE "}
      .append(condition)
      .append(" ORDER BY starts_at, key");
}

Placement placement_from(const Row& row) {
  Placement p;
  std::string names;
  row.read(p.id, p.space, p.sensor, p.period.from, p.period.to, p.role, names, p.primary, p.shared);
  for (const std::string_view name : split(names, ',')) {
    if (const auto quantity = find_quantity(name)) p.quantities.push_back(*quantity);
  }
  return p;
}

template <class Key>
Groups<Key, Placement> placements_by(const Snapshot& snapshot, Key Placement::*key) {
  return {select_all(snapshot, placement_from, select_placements("TRUE")), key};
}

std::vector<Placement> overlapping(std::vector<Placement> placements, TimeRange range) {
  std::erase_if(placements,
                [&](const Placement& one) { return one.period.to <= range.from || one.period.from >= range.to; });
  return placements;
}

std::string quantity_names(const Placement& placement) {
  std::vector<std::string> names;
  names.reserve(placement.quantities.size());
  for (const Quantity quantity : placement.quantities) names.emplace_back(info(quantity).name);
  return join(names, ",");
}

}  // namespace

namespace spaces {

std::vector<Space> all(const Snapshot& snapshot) {
  return select_all(snapshot, space_from, select_spaces("ORDER BY id"));
}

std::optional<Space> find(const Snapshot& snapshot, std::string_view id) {
  const auto by_id = [](const Snapshot& plain) { return Groups<std::string, Space>{all(plain), &Space::id}; };
  if (const auto* whole = Survey::once(snapshot, by_id)) return whole->first_of(std::string{id});
  return select_one(snapshot, space_from, select_spaces("WHERE id = ?"), id);
}

std::optional<Space> find(const Snapshot& snapshot, SpaceKey key) {
  const auto by_key = [](const Snapshot& plain) { return Groups<SpaceKey, Space>{all(plain), &Space::key}; };
  if (const auto* whole = Survey::once(snapshot, by_key)) return whole->first_of(key);
  return select_one(snapshot, space_from, select_spaces("WHERE key = ?"), key);
}

std::vector<Space> children(const Snapshot& snapshot, SpaceKey key) {
  const auto by_parent = [](const Snapshot& plain) {
    return Groups<std::optional<SpaceKey>, Space>{all(plain), &Space::parent};
  };
  if (const auto* whole = Survey::once(snapshot, by_parent)) return whole->of(key);
  return select_all(snapshot, space_from, select_spaces("WHERE parent = ? ORDER BY id"), key);
}

std::vector<Space> lineage(const Snapshot& snapshot, SpaceKey key) {
  std::vector<Space> line;
  for (std::optional next = key; next; next = line.back().parent) line.push_back(find(snapshot, *next).value());
  return line;
}

void add(Transaction& tx, const Space& space) {
  const Space& s = space;
  execute(tx,
          "INSERT INTO space (id, parent, name, kind, materials, use, temperature_factor, light_budget_lux_hours, "
          "created_at, instructions, latitude, longitude, wall, volume_m3, air_changes_per_h, heat_loss_w_k, gel_kg, "
          "gel_buffering_g_kg_pct) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
          s.id, s.parent, s.name, s.kind, s.materials, s.use, s.temperature_factor, s.light_budget_lux_hours,
          s.created_at, s.instructions, s.latitude, s.longitude, s.wall, s.volume_m3, s.air_changes_per_h,
          s.heat_loss_w_k, s.gel_kg, s.gel_buffering_g_kg_pct);
}

void update(Transaction& tx, const Space& space) {
  const Space& s = space;
  execute(tx,
          "UPDATE space SET parent = ?, name = ?, kind = ?, materials = ?, use = ?, temperature_factor = ?, "
          "light_budget_lux_hours = ?, instructions = ?, latitude = ?, longitude = ?, wall = ?, volume_m3 = ?, "
          "air_changes_per_h = ?, heat_loss_w_k = ?, gel_kg = ?, gel_buffering_g_kg_pct = ? WHERE key = ?",
          s.parent, s.name, s.kind, s.materials, s.use, s.temperature_factor, s.light_budget_lux_hours, s.instructions,
          s.latitude, s.longitude, s.wall, s.volume_m3, s.air_changes_per_h, s.heat_loss_w_k, s.gel_kg,
          s.gel_buffering_g_kg_pct, s.key);
}

void remove(Transaction& tx, SpaceKey key) {
  cache::forget(tx, {.space = key});
  execute(tx, "DELETE FROM space WHERE key = ?", key);
  tx.connection().forget();
}

}  // namespace spaces

namespace placements {

std::optional<Placement> find(const Snapshot& snapshot, std::int64_t id) {
  return select_one(snapshot, placement_from, select_placements("key = ?"), id);
}

std::vector<Placement> in_space(const Snapshot& snapshot, SpaceKey space, TimeRange range) {
  const auto by_space = [](const Snapshot& plain) { return placements_by(plain, &Placement::space); };
  if (const auto* whole = Survey::once(snapshot, by_space)) return overlapping(whole->of(space), range);
  return select_all(snapshot, placement_from, select_placements("space = ? AND ends_at > ? AND starts_at < ?"), space,
                    range.from, range.to);
}

std::vector<Placement> of_sensor(const Snapshot& snapshot, SensorKey sensor, TimeRange range) {
  const auto by_sensor = [](const Snapshot& plain) { return placements_by(plain, &Placement::sensor); };
  if (const auto* whole = Survey::once(snapshot, by_sensor)) return overlapping(whole->of(sensor), range);
  return select_all(snapshot, placement_from, select_placements("sensor = ? AND ends_at > ? AND starts_at < ?"), sensor,
                    range.from, range.to);
}

std::int64_t add(Transaction& tx, const Placement& placement) {
  const Placement& p = placement;
  return select_value<std::int64_t>(
             tx,
             "INSERT INTO placement (space, sensor, starts_at, ends_at, role, quantities, is_primary, is_shared) "
             "VALUES (?, ?, ?, ?, ?, ?, ?, ?) RETURNING key",
             p.space, p.sensor, p.period.from, p.period.to, p.role, quantity_names(p), p.primary, p.shared)
      .value();
}

void update(Transaction& tx, const Placement& placement) {
  const Placement& p = placement;
  execute(tx,
          "UPDATE placement SET starts_at = ?, ends_at = ?, role = ?, quantities = ?, is_primary = ?, is_shared = ? "
          "WHERE key = ?",
          p.period.from, p.period.to, p.role, quantity_names(p), p.primary, p.shared, p.id);
}

void remove(Transaction& tx, std::int64_t id) { execute(tx, "DELETE FROM placement WHERE key = ?", id); }

}  // namespace placements
}  // namespace dewline::storage
