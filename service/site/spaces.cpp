#include "service/site/spaces.hpp"

#include <algorithm>

#include "core/base/name.hpp"
#include "core/psychro/wall.hpp"
#include "core/risk/materials.hpp"
#include "core/risk/use.hpp"
#include "core/sensor/sensor_id.hpp"
#include "service/accounts/audit.hpp"
#include "service/series/periods.hpp"
#include "service/series/space_history.hpp"
#include "service/site/free_id.hpp"
#include "service/site/records.hpp"
#include "storage/alerts/outbox.hpp"
#include "storage/collection/objects.hpp"
#include "storage/db/survey.hpp"

namespace dewline::service {
namespace {

using storage::Placement;
using storage::Snapshot;
using storage::Space;
using storage::Transaction;

Result<std::string> parse_kind(std::string_view kind) {
  if (kind == "site" || kind == "room" || kind == "case") return std::string{kind};
  return invalid("It must be site, room or case, not {}.", quote(kind));
}

Result<std::string> check_use(std::string_view use) {
  return risk::parse_use(use).map([&](risk::Use /*known*/) { return std::string{use}; });
}

Result<std::string> check_wall(std::string_view wall) {
  return psychro::find_wall(wall).map([](const psychro::WallKind& kind) { return std::string{kind.name}; });
}

// They go into mail and chat, so no control character stays but the line breaks.
std::string tidy_lines(std::string_view text) {
  std::vector<std::string> lines;
  for (const std::string_view line : split(text, '\n')) lines.emplace_back(trim(printable(line)));
  const auto first = std::ranges::find_if_not(lines, &std::string::empty);
  lines.erase(lines.begin(), first);
  while (!lines.empty() && lines.back().empty()) lines.pop_back();
  return join(lines, "\n");
}

Space changed(const Snapshot& snapshot, Space space, const SpaceChange& change, Validator& validator) {
  const auto find_key = [&](std::string_view id) { return find_space(snapshot, id).map(&Space::key); };
  validated(change.name, "name", parse_name, validator).apply_to(space.name, space.id);
  validated(change.kind, "kind", parse_kind, validator).apply_to(space.kind, Space{}.kind);
  validated(change.parent_id, "parent", find_key, validator).apply_to(space.parent);
  validated(change.materials, "materials", join_materials, validator).apply_to(space.materials, "");
  validated(change.use, "use", check_use, validator).apply_to(space.use);
  validated(change.wall, "wall", check_wall, validator).apply_to(space.wall);
  const auto in_range = [&](std::string_view field, const Patch<double>& number, double min, double max) {
    validator.check_range(field, number.value, min, max);
    return number;
  };
  in_range("temperature_factor", change.temperature_factor, 0, 1).apply_to(space.temperature_factor);
  in_range("light_budget_lux_hours", change.light_budget_lux_hours, 1, 100'000'000)
      .apply_to(space.light_budget_lux_hours);
  in_range("latitude", change.latitude, -90, 90).apply_to(space.latitude);
  in_range("longitude", change.longitude, -180, 180).apply_to(space.longitude);
  in_range("volume_m3", change.volume_m3, 0.001, 1'000'000).apply_to(space.volume_m3);
  in_range("air_changes_per_h", change.air_changes_per_h, 0.001, 50).apply_to(space.air_changes_per_h);
  in_range("heat_loss_w_k", change.heat_loss_w_k, 0, 1'000'000).apply_to(space.heat_loss_w_k);
  in_range("gel_kg", change.gel_kg, 0, 10'000).apply_to(space.gel_kg);
  in_range("gel_buffering_g_kg_pct", change.gel_buffering_g_kg_pct, 0.1, 50).apply_to(space.gel_buffering_g_kg_pct);
  if (space.wall && !space.temperature_factor) {
    validator.refuse("temperature_factor",
                     "The wall's temperature cannot be estimated without it. If in doubt, give 0.7.");
  }
  if (space.latitude.has_value() != space.longitude.has_value()) {
    validator.refuse(space.latitude ? "longitude" : "latitude",
                     "Give both the latitude and the longitude, or neither.");
  }
  if (change.instructions.is_given) space.instructions = tidy_lines(change.instructions.value.value_or(""));
  return space;
}

std::size_t height_of(const Snapshot& snapshot, storage::SpaceKey key) {
  std::size_t below = 0;
  for (const Space& child : storage::spaces::children(snapshot, key)) {
    below = std::max(below, height_of(snapshot, child.key));
  }
  return below + 1;
}

Result<> check_parent(const Snapshot& snapshot, const Space& space) {
  constexpr std::size_t max_depth = 10;
  if (!space.parent) return {};
  const auto around = storage::spaces::lineage(snapshot, *space.parent);
  if (std::ranges::count(around, space.key, &Space::key) > 0) {
    return invalid("parent: {} cannot be within itself, or within one of its own spaces.", space.name);
  }
  if (around.size() + height_of(snapshot, space.key) > max_depth) {
    return invalid("parent: Spaces can be at most {} deep.", max_depth);
  }
  return {};
}

// Two galleries may each have a "Case 1", but one gallery that gets two is more likely a request sent twice.
Result<std::string> id_from_name(const Snapshot& snapshot, const Space& space) {
  const auto is_taken = [&](std::string_view id) { return storage::spaces::find(snapshot, id).has_value(); };
  std::string slug = slug_for(space.name, "space");
  if (!is_taken(slug)) return slug;
  for (const Space& other : storage::spaces::all(snapshot)) {
    if (other.parent == space.parent && slug_for(other.name, "space") == slug) {
      return fail(ErrorKind::conflict, "name: {} exists already in this place. Give this one another name.",
                  other.name);
    }
  }
  const std::string around = space.parent ? storage::spaces::find(snapshot, *space.parent).value().id + " " : "";
  return free_id(around + space.name, "space", is_taken);
}

// Destinations name spaces by id, and a later space may get the same one.
void take_out_of_destinations(Transaction& tx, const std::string& space_id) {
  for (storage::Destination& to : storage::destinations::all(tx)) {
    if (!to.spaces || std::erase(*to.spaces, space_id) == 0) continue;
    if (to.spaces->empty()) to.enabled = false;
    storage::destinations::save(tx, to);
  }
}

SpaceDetails details_of(const Snapshot& snapshot, const Caller& caller, const Space& space, Time now) {
  const TimeRange dates = caller.dates_in(space.id);
  SpaceDetails details{.space = space,
                       .parent_id = visible_parent_id(snapshot, caller, space),
                       .latest = latest_of(snapshot, *history_of(snapshot, space), now, dates)};
  if (!caller.is_staff()) details.space.instructions.clear();
  if (!space.materials.empty()) {
    for (const std::string_view name : split(space.materials, ',')) details.materials.emplace_back(name);
  }
  for (const Placement& placement : storage::placements::in_space(snapshot, space.key, moment(now))) {
    if (dates.contains(now))
      details.sensor_ids.push_back(storage::sensors::find(snapshot, placement.sensor).value().id);
  }
  return details;
}

Result<> check_sees_parent(const Caller& caller, const std::optional<std::string>& parent_id) {
  if (!caller.is_limited() || (parent_id && caller.check_sees(*parent_id))) return {};
  return invalid("parent: It must be one of your own spaces.");
}

// To a limited editor, the top of their site seems to have no parent. It stays where it is.
Result<SpaceChange> within_their_site(const Snapshot& snapshot, const Caller& caller, const Space& space,
                                      SpaceChange change) {
  if (!caller.is_limited() || !change.parent_id.is_given) return change;
  if (visible_parent_id(snapshot, caller, space))
    return check_sees_parent(caller, change.parent_id.value).map([&] { return change; });
  if (change.parent_id.value) return invalid("parent: Only an editor of every space can move this one.");
  change.parent_id = {};
  return change;
}

}  // namespace

Result<Space> find_space(const Snapshot& snapshot, std::string_view id) {
  if (auto space = storage::spaces::find(snapshot, parse_sensor_id(id).value_or(""))) return std::move(*space);
  return not_found("There is no space {}.", quote(id));
}

Result<std::string> join_materials(const std::vector<std::string>& given) {
  std::vector<std::string> names;
  for (const std::string& name : given) {
    const auto material = risk::find_material(name);
    if (!material) return pass_on(material);
    if (std::ranges::count(names, (*material)->name) == 0) names.emplace_back((*material)->name);
  }
  return join(names, ",");
}

std::vector<Space> spaces_within(const Snapshot& snapshot, storage::SpaceKey space) {
  std::vector<Space> all;
  for (const Space& child : storage::spaces::children(snapshot, space)) {
    all.push_back(child);
    std::ranges::move(spaces_within(snapshot, child.key), std::back_inserter(all));
  }
  return all;
}

std::optional<std::string> visible_parent_id(const Snapshot& snapshot, const Caller& caller, const Space& space) {
  if (!space.parent) return std::nullopt;
  const std::optional id = storage::spaces::find(snapshot, *space.parent).value().id;
  return caller.sees(id) ? id : std::nullopt;
}

std::optional<Placement> home_of(const Snapshot& snapshot, storage::SensorKey sensor, TimeRange range) {
  const auto placements = storage::placements::of_sensor(snapshot, sensor, range);
  if (placements.empty()) return std::nullopt;
  return std::ranges::max(placements, {}, [](const Placement& p) { return std::pair{!p.shared, p.period.from}; });
}

Result<std::string> add_space(Transaction& tx, const NewSpace& asked, Time now) {
  Validator validator;
  const std::string id = asked.id ? validator.checked("id", parse_sensor_id(*asked.id)).value_or("") : "";
  Space space = changed(tx, {.id = id, .name = id, .created_at = now}, asked.settings, validator);
  if (space.name.empty()) validator.refuse("name", "Give a name, an id, or both.");
  if (!validator.verdict()) return pass_on(validator.verdict());
  if (space.id.empty()) {
    const auto made = id_from_name(tx, space);
    if (!made) return pass_on(made);
    space.id = *made;
  } else if (storage::spaces::find(tx, space.id)) {
    return fail(ErrorKind::conflict, "id: The space {} exists already. Give this one another id.", space.id);
  }
  return check_parent(tx, space).map([&] {
    take_out_of_destinations(tx, space.id);  // earlier releases left the ids of deleted spaces there
    storage::spaces::add(tx, space);
    return space.id;
  });
}

Result<Space> update_space(Transaction& tx, const Space& found, const SpaceChange& change) {
  Validator validator;
  Space space = changed(tx, found, change, validator);
  return validator.verdict().and_then([&] { return check_parent(tx, space); }).map([&] {
    storage::spaces::update(tx, space);
    return space;
  });
}

std::vector<SpaceDetails> Spaces::list(const Caller& caller) const {
  const Time now = context_.now();
  return storage::survey(context_.database, [&](const Snapshot& snapshot) {
    auto seen = storage::spaces::all(snapshot);
    std::erase_if(seen, [&](const Space& space) { return !caller.sees(space.id); });
    return storage::in_batches(snapshot, seen,
                               [&](const Space& space) { return details_of(snapshot, caller, space, now); });
  });
}

Result<SpaceDetails> Spaces::get(const Caller& caller, std::string_view id) const {
  return context_.database.read([&](const Snapshot& snapshot) {
    return find_space(snapshot, id).map([&](const Space& space) {
      return details_of(snapshot, caller, space, context_.now());
    });
  });
}

Result<SpaceDetails> Spaces::add(const Caller& caller, const NewSpace& asked) {
  if (const auto allowed = check_sees_parent(caller, asked.settings.parent_id.value); !allowed) return pass_on(allowed);
  const auto added_id =
      write_audited(context_, caller, [&](Transaction& tx) { return add_space(tx, asked, context_.now()); });
  return added_id.and_then([&](const std::string& id) {
    Caller maker = caller;
    if (maker.only_spaces) maker.only_spaces->insert(id);
    return get(maker, id);
  });
}

Result<SpaceDetails> Spaces::update(const Caller& caller, std::string_view id, const SpaceChange& change) {
  const auto updated = write_audited(context_, caller, [&](Transaction& tx) {
    return find_space(tx, id).and_then([&](const Space& found) {
      return within_their_site(tx, caller, found, change).and_then([&](const SpaceChange& allowed) {
        return update_space(tx, found, allowed);
      });
    });
  });
  return updated.and_then([&](const Space& /*updated*/) { return get(caller, id); });
}

Result<> Spaces::remove(const Caller& caller, std::string_view id) {
  return write_audited(context_, caller, [&](Transaction& tx) -> Result<> {
    const auto space = find_space(tx, id);
    if (!space) return pass_on(space);
    if (const auto within = storage::spaces::children(tx, space->key); !within.empty()) {
      return fail(ErrorKind::conflict, "{} has spaces within it, such as {}. Move or delete those first.", space->name,
                  within.front().name);
    }
    if (const auto locations = storage::locations::in_space(tx, space->key); !locations.empty()) {
      return fail(ErrorKind::conflict,
                  "The history of objects such as {} rests on {}. Delete their locations there first.",
                  storage::objects::find(tx, locations.front().object).value().name, space->name);
    }
    take_out_of_destinations(tx, space->id);
    storage::spaces::remove(tx, space->key);
    return {};
  });
}

}  // namespace dewline::service
