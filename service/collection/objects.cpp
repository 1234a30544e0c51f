#include "service/collection/objects.hpp"

#include <algorithm>

#include "core/base/name.hpp"
#include "core/sensor/sensor_id.hpp"
#include "service/accounts/audit.hpp"
#include "service/collection/lookup.hpp"
#include "service/series/composite_series.hpp"
#include "service/series/object_history.hpp"
#include "service/series/space_history.hpp"
#include "service/site/free_id.hpp"
#include "service/site/spaces.hpp"
#include "storage/db/survey.hpp"

namespace dewline::service {
namespace {

using storage::Location;
using storage::Object;
using storage::Snapshot;
using storage::Space;
using storage::Transaction;

Result<Object> changed(const Snapshot& snapshot, Object object, const ObjectChange& change) {
  Validator validator;
  validated(change.name, "name", parse_name, validator).apply_to(object.name, object.id);
  validated(change.accession_number, "accession_number", parse_name, validator).apply_to(object.accession_number);
  validated(change.materials, "materials", join_materials, validator).apply_to(object.materials, "");
  validator.check_range("light_budget_lux_hours", change.light_budget_lux_hours.value, 1, 100'000'000);
  change.light_budget_lux_hours.apply_to(object.light_budget_lux_hours);
  if (object.name.empty()) validator.refuse("name", "Give the object a name.");
  if (!validator.verdict()) return pass_on(validator.verdict());
  const auto holder = storage::objects::find_by_accession_number(snapshot, object.accession_number.value_or(""));
  if (holder && holder->key != object.key) {
    return fail(ErrorKind::conflict, "accession_number: {} has this number already.", holder->name);
  }
  return object;
}

LocationDetails located(const Snapshot& snapshot, const Location& location) {
  return {location.id, storage::spaces::find(snapshot, location.space).value(), location.period};
}

Result<Location> find_location(const Snapshot& snapshot, std::string_view id, std::string_view number) {
  return find_object(snapshot, id).and_then([&](const Object& object) {
    return find_record(storage::locations::of_object(snapshot, object.key), id, "location", number);
  });
}

bool is_within(const Snapshot& snapshot, const std::optional<Space>& space, storage::SpaceKey around) {
  return space && std::ranges::count(storage::spaces::lineage(snapshot, space->key), around, &Space::key) > 0;
}

risk::RoomDay day_of(const Snapshot& snapshot, const History& history, TimeRange day) {
  risk::RoomDay found;
  risk::Timeline timeline{day, day.to, {}};
  const auto take = [&](const risk::Stretch& stretch) { found.add({stretch.time.within(day), stretch.climate}); };
  for_each_reading(snapshot, history, {day.from - longest_hold, day.to},
                   [&](const HeldReading& one) { timeline.add(one, take); });
  timeline.finish(take);
  return found;
}

MovePreview preview_of(const Snapshot& snapshot, const Space& from, const Space& to, Time now) {
  const auto before = judged_history_of(snapshot, from);
  const auto after = judged_history_of(snapshot, to);
  Time end = now;
  for (const auto& history : {before, after}) {
    const auto last = history->page(snapshot, {.to = now}, 1, storage::Order::newest_first);
    if (!last.empty()) end = std::min(end, last.front().holds_until);
  }
  const TimeRange day{end - risk::one_day, end};
  MovePreview preview{day, {from, day_of(snapshot, *before, day)}, {to, day_of(snapshot, *after, day)}};
  preview.step = risk::step_between(preview.from.day, preview.to.day, now - end > risk::one_day);
  return preview;
}

}  // namespace

Result<Object> add_object(Transaction& tx, const NewObject& asked, Time now) {
  const auto is_taken = [&](std::string_view id) { return storage::objects::find(tx, id).has_value(); };
  const auto id = asked.id ? parse_sensor_id(*asked.id) : std::string{};
  if (!id) return in_field("id", id.error());
  if (is_taken(*id))
    return fail(ErrorKind::conflict, "id: The object {} exists already. Give this one another id.", *id);
  return changed(tx, {.id = *id, .name = *id, .created_at = now}, asked.settings).map([&](Object object) {
    if (object.id.empty()) {
      // Many objects are called "Untitled", and counting through them all would be slow.
      const bool is_common = object.accession_number && is_taken(slug_for(object.name, "object"));
      object.id = free_id(is_common ? *object.accession_number : object.name, "object", is_taken);
    }
    object.key = storage::objects::add(tx, object);
    return object;
  });
}

Result<Object> update_object(Transaction& tx, const Object& found, const ObjectChange& change) {
  return changed(tx, found, change).map([&](const Object& object) {
    storage::objects::update(tx, object);
    return object;
  });
}

ObjectDetails details_of(const Snapshot& snapshot, const Object& object, Time now) {
  const auto stays = storage::locations::stays_of(snapshot, object.key, moment(now));
  return {object, stays.empty() ? std::nullopt : storage::spaces::find(snapshot, stays.front().space),
          storage::loans::of_object(snapshot, object.key)};
}

Result<std::vector<ObjectDetails>> Objects::list(const std::optional<std::string>& space_id) const {
  const Time now = context_.now();
  return storage::survey(context_.database, [&](const Snapshot& snapshot) -> Result<std::vector<ObjectDetails>> {
    const auto around = space_id ? find_space(snapshot, *space_id) : Space{};
    if (!around) return in_field("space", around.error());
    auto all = storage::in_batches(snapshot, storage::objects::all(snapshot),
                                   [&](const Object& object) { return details_of(snapshot, object, now); });
    std::erase_if(all,
                  [&](const ObjectDetails& one) { return space_id && !is_within(snapshot, one.space, around->key); });
    return all;
  });
}

Result<ObjectDetails> Objects::get(const Caller& caller, std::string_view id) const {
  return context_.database.read([&](const Snapshot& snapshot) {
    return find_object(snapshot, id).map([&](const Object& found) {
      const Time now = context_.now();
      ObjectDetails details = details_of(snapshot, found, now);
      if (!caller.loan_dates.contains(now)) details.space.reset();
      std::erase_if(details.loans, [&](const storage::Loan& loan) { return !caller.sees_loan(loan.id); });
      details.latest = latest_of(snapshot, *history_of(snapshot, found), now, caller.loan_dates);
      return details;
    });
  });
}

Result<ObjectDetails> Objects::add(const Caller& caller, const NewObject& asked) {
  return write_audited(context_, caller, [&](Transaction& tx) {
    return add_object(tx, asked, context_.now()).map([](const Object& added) { return ObjectDetails{added}; });
  });
}

Result<ObjectDetails> Objects::update(const Caller& caller, std::string_view id, const ObjectChange& change) {
  return write_audited(context_, caller, [&](Transaction& tx) {
    return find_object(tx, id)
        .and_then([&](const Object& found) { return update_object(tx, found, change); })
        .map([&](const Object& updated) { return details_of(tx, updated, context_.now()); });
  });
}

Result<> Objects::remove(const Caller& caller, std::string_view id) {
  return write_audited(context_, caller, [&](Transaction& tx) {
    return find_object(tx, id).map([&](const Object& found) { storage::objects::remove(tx, found.key); });
  });
}

Result<std::vector<LocationDetails>> Objects::locations(const Caller& caller, std::string_view id) const {
  return context_.database.read([&](const Snapshot& snapshot) {
    return find_object(snapshot, id).map([&](const Object& object) {
      std::vector<LocationDetails> all;
      for (const Location& location : locations_of(snapshot, object.key)) {
        LocationDetails one = located(snapshot, location);
        one.period = one.period.within(caller.loan_dates).within(caller.dates_in(one.space.id));
        if (!caller.is_limited() || !one.period.empty()) all.push_back(std::move(one));
      }
      return all;
    });
  });
}

Result<LocationDetails> Objects::add_location(const Caller& caller, std::string_view id, const LocationChange& asked) {
  return create_audited(context_, caller, [&](Transaction& tx) {
    return find_object(tx, id)
        .and_then([&](const Object& object) {
          return service::add_location(tx, object.key, asked, context_.now(), context_.time_zone());
        })
        .map([&](const Location& added) { return located(tx, added); });
  });
}

Result<LocationDetails> Objects::update_location(const Caller& caller, std::string_view id, std::string_view number,
                                                 const LocationChange& change) {
  return write_audited(context_, caller, [&](Transaction& tx) {
    return find_location(tx, id, number)
        .and_then(
            [&](const Location& found) { return service::update_location(tx, found, change, context_.time_zone()); })
        .map([&](const Location& updated) { return located(tx, updated); });
  });
}

Result<> Objects::remove_location(const Caller& caller, std::string_view id, std::string_view number) {
  return write_audited(context_, caller, [&](Transaction& tx) {
    return find_location(tx, id, number).map([&](const Location& found) { storage::locations::remove(tx, found.id); });
  });
}

Result<ObjectLight> Objects::light(std::string_view id) const {
  return context_.database.read([&](const Snapshot& snapshot) {
    return find_object(snapshot, id).map([&](const Object& found) {
      return light_of(snapshot, found, context_.now());
    });
  });
}

Result<MovePreview> Objects::preview_move(std::string_view id, const MoveQuery& query) const {
  const Time now = context_.now();
  return context_.database.read([&](const Snapshot& snapshot) -> Result<MovePreview> {
    const auto object = find_object(snapshot, id);
    if (!object) return pass_on(object);
    Validator validator;
    const auto to = validator.checked("space", find_space(snapshot, query.to_space_id));
    const auto from = query.from_space_id ? validator.checked("from_space", find_space(snapshot, *query.from_space_id))
                                          : details_of(snapshot, *object, now).space;
    if (!from) validator.refuse("from_space", "The object has no location now, so say where it comes from.");
    return validator.verdict().map([&] { return preview_of(snapshot, from.value(), to.value(), now); });
  });
}

}  // namespace dewline::service
