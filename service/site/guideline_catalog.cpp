#include "service/site/guideline_catalog.hpp"

#include "core/base/text.hpp"
#include "core/risk/guideline_validation.hpp"
#include "core/sensor/sensor_id.hpp"
#include "service/accounts/audit.hpp"
#include "service/site/guidelines.hpp"

namespace dewline::service {
namespace {

using risk::Guideline;
using storage::Snapshot;
using storage::Transaction;

// The name must be a slug, because it stands in paths and in lists with commas.
Result<Guideline> validated_as_own(const Guideline& asked, psychro::UnitSystem units) {
  auto guideline = risk::validated(asked, units);
  if (!guideline) return guideline;
  const std::string& name = guideline->name;
  if (risk::find_guideline(name)) {
    return invalid("name: {} is a published guideline. Give yours another name.", quote(name));
  }
  if (parse_sensor_id(name) && name == to_lower(name)) return guideline;
  return invalid(R"(name: It must be a slug in lower case, such as "{}". The title can be any text.)",
                 to_lower(slug_for(name, "guideline")));
}

}  // namespace

GuidelineCatalog::Listing GuidelineCatalog::list(const Caller& caller) const {
  Listing listing{.published = risk::published_guidelines()};
  if (!caller.is_limited()) listing.own = context_.database.read(own_guidelines);
  return listing;
}

Result<Guideline> GuidelineCatalog::get(std::string_view name) const {
  return context_.database.read([&](const Snapshot& snapshot) { return find_guideline(snapshot, name); });
}

Result<Guideline> GuidelineCatalog::add(const Caller& caller, const Guideline& asked, psychro::UnitSystem units) {
  auto guideline = validated_as_own(asked, units);
  if (!guideline) return guideline;
  return write_audited(context_, caller, [&](Transaction& tx) -> Result<Guideline> {
    if (find_guideline(tx, guideline->name)) {
      return fail(ErrorKind::conflict, "The guideline {} exists already. Change it with PUT.", guideline->name);
    }
    storage::guidelines::put(tx, guideline->name, definition_of(*guideline));
    return guideline;
  });
}

Result<Guideline> GuidelineCatalog::replace(const Caller& caller, std::string_view name, const Guideline& asked,
                                            psychro::UnitSystem units) {
  auto guideline = validated_as_own(asked, units);
  if (!guideline) return guideline;
  if (guideline->name != name) return invalid("name: It must be the same as in the path.");
  return write_audited(context_, caller, [&](Transaction& tx) -> Result<Guideline> {
    if (!find_guideline(tx, name)) return not_found("There is no guideline {}. Create it with POST.", quote(name));
    storage::guidelines::put(tx, name, definition_of(*guideline));
    return guideline;
  });
}

Result<> GuidelineCatalog::remove(const Caller& caller, std::string_view name) {
  return write_audited(context_, caller, [&](Transaction& tx) -> Result<> {
    if (storage::guidelines::remove(tx, to_lower(name))) return {};
    return not_found("There is no guideline {} among your own.", quote(name));
  });
}

}  // namespace dewline::service
