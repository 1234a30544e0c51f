#include "service/site/guidelines.hpp"

#include "api/routes/records.hpp"
#include "api/routes/table.hpp"
#include "core/risk/guideline_json.hpp"
#include "core/sensor/sensor_id.hpp"
#include "service/site/spaces.hpp"

namespace dewline::api {
namespace {

using psychro::UnitSystem;
using risk::Guideline;
using storage::AppliedGuideline;
using storage::Snapshot;
using storage::Transaction;

Response guideline_response(const Guideline& guideline, UnitSystem units) {
  return json_response([&](json::Writer& out) { risk::write_fields(out, guideline, units); });
}

Result<Response> list_guidelines(Context& context, Request& request) {
  const UnitSystem units = read_units(request.query);
  return show(context, request, [&](const Snapshot& snapshot) {
    return json_response([&](json::Writer& out) {
      const auto write = [&](const Guideline& guideline) { risk::write_fields(out, guideline, units); };
      out.key("published").objects(risk::published_guidelines(), write);
      out.key("own").objects(request.caller.is_limited() ? std::vector<Guideline>{} : service::own_guidelines(snapshot),
                             write);
    });
  });
}

Result<Response> get_guideline(Context& context, Request& request) {
  const UnitSystem units = read_units(request.query);
  return show(context, request, [&](const Snapshot& snapshot) {
    return service::find_guideline(snapshot, request.path("name")).map([&](const Guideline& guideline) {
      return guideline_response(guideline, units);
    });
  });
}

// The name stands in paths and in lists with commas.
Result<> check_name(const Guideline& guideline) {
  if (risk::find_guideline(guideline.name)) {
    return invalid("name: {} is a published guideline. Give yours another name.", quote(guideline.name));
  }
  if (parse_sensor_id(guideline.name) && guideline.name == to_lower(guideline.name)) return {};
  return invalid(R"(name: It must be a slug in lower case, such as "{}". The title can be any text.)",
                 to_lower(slug_for(guideline.name, "guideline")));
}

// `conclude(name, whether it existed, response)` gives the answer, or undoes the change by failing.
template <class Conclude>
Result<Response> save_guideline(Context& context, Request& request, Conclude conclude) {
  const UnitSystem units = read_units(request.query);
  const auto guideline = request.query.finish()
                             .and_then([&] { return json::Document::parse(request.body); })
                             .and_then([&](const auto& body) { return risk::parse_guideline(body.root(), units); });
  if (!guideline) return pass_on(guideline);
  if (const auto named = check_name(*guideline); !named) return pass_on(named);
  return context.database.write([&](Transaction& tx) -> Result<Response> {
    const bool exists = service::find_guideline(tx, guideline->name).has_value();
    storage::guidelines::put(tx, guideline->name, service::definition_of(*guideline));
    return conclude(guideline->name, exists, guideline_response(*guideline, units));
  });
}

Result<Response> post_guideline(Context& context, Request& request) {
  return save_guideline(
      context, request, [](const std::string& name, bool existed, Response saved) -> Result<Response> {
        if (existed) return fail(ErrorKind::conflict, "The guideline {} exists already. Change it with PUT.", name);
        return created_at(std::move(saved), "/v1/guidelines/" + name);
      });
}

Result<Response> put_guideline(Context& context, Request& request) {
  return save_guideline(context, request,
                        [&](const std::string& name, bool existed, Response saved) -> Result<Response> {
                          if (name != request.path("name")) return invalid("name: It must be the same as in the path.");
                          if (!existed) return not_found("There is no guideline {}. Create it with POST.", quote(name));
                          return saved;
                        });
}

Result<Response> delete_guideline(Context& context, Request& request) {
  const std::string_view name = request.path("name");
  return context.database.write([&](Transaction& tx) -> Result<Response> {
    if (storage::guidelines::remove(tx, to_lower(name))) return no_content();
    return not_found("There is no guideline {} among your own.", quote(name));
  });
}

void write_definition(json::Writer& out, const Guideline& guideline, UnitSystem units) {
  out.key("guideline").object([&] { risk::write_fields(out, guideline, units); });
}

void write_applied(json::Writer& out, const AppliedGuideline& applied, UnitSystem units) {
  out.field("id", applied.id).field("loan", applied.loan);
  write_period(out, applied.period);
  write_definition(out, service::guideline_from(applied.definition), units);
}

Result<Response> list_applied(Context& context, Request& request) {
  const TimeRange range = request.query.range();
  const UnitSystem units = read_units(request.query);
  return show(context, request, [&](const Snapshot& snapshot) {
    return find_subject(snapshot, request).map([&](const service::Subject& subject) {
      const auto space = subject.key.space;
      return json_response([&](json::Writer& out) {
        out.key("applied").objects(
            space ? storage::guidelines::applied_to(snapshot, *space) : std::vector<AppliedGuideline>{},
            [&](const AppliedGuideline& applied) { write_applied(out, applied, units); });
        out.key("in_force").objects(service::guidelines_of(snapshot, subject.key, range), [&](const auto& applied) {
          out.field("loan", applied.name.empty() ? std::nullopt : std::optional{applied.name});
          write_period(out, applied.period);
          write_definition(out, applied.guideline, units);
        });
      });
    });
  });
}

// A name, or limits that are given just for this once, such as a lender's.
Result<Guideline> find_or_parse(const Snapshot& snapshot, json::Value given, UnitSystem units) {
  if (const auto name = given.string()) return service::find_guideline(snapshot, *name);
  return risk::parse_guideline(given, units);
}

Result<Response> post_applied(Context& context, Request& request) {
  const UnitSystem units = read_units(request.query);
  if (const auto checked = request.query.finish(); !checked) return pass_on(checked);
  return edit(context, request, [&](Transaction& tx, json::Fields& fields) -> Result<Response> {
    const auto space = service::find_space(tx, request.path("id"));
    if (!space) return pass_on(space);
    fields.require("guideline");
    const auto guideline = fields.checked("guideline", find_or_parse(tx, fields.value("guideline"), units));
    AppliedGuideline applied{.space = space->key,
                             .period = read_period(fields, context.settings.time_zone, {.from = context.now()}),
                             .loan = fields.name("loan")};
    return fields.finish().map([&] {
      applied.definition = service::definition_of(guideline.value());
      applied.id = storage::guidelines::apply(tx, applied);
      return json_response([&](json::Writer& out) { write_applied(out, applied, units); }, 201);
    });
  });
}

Result<AppliedGuideline> find_applied(const Snapshot& snapshot, const Request& request) {
  return service::find_space(snapshot, request.path("id")).and_then([&](const storage::Space& space) {
    return find_record(storage::guidelines::applied_to(snapshot, space.key), request, "applied guideline");
  });
}

Result<Response> patch_applied(Context& context, Request& request) {
  return edit(context, request, [&](Transaction& tx, json::Fields& fields) {
    return find_applied(tx, request).and_then([&](AppliedGuideline applied) {
      applied.period = read_period(fields, context.settings.time_zone, applied.period);
      return fields.finish().map([&] {
        storage::guidelines::set_period(tx, applied.id, applied.period);
        return json_response([&](json::Writer& out) { write_applied(out, applied, UnitSystem::metric); });
      });
    });
  });
}

Result<Response> delete_applied(Context& context, Request& request) {
  return context.database.write([&](Transaction& tx) {
    return find_applied(tx, request).map([&](const AppliedGuideline& applied) {
      storage::guidelines::withdraw(tx, applied.id);
      return no_content();
    });
  });
}

}  // namespace

Routes guideline_routes() {
  return {
      {"GET", "/v1/guidelines", {Access::read, LimitedView::filtered}, list_guidelines, with_query},
      {"POST", "/v1/guidelines", Access::edit, post_guideline, with_query},
      {"GET", "/v1/guidelines/{name}", Access::read, get_guideline, with_query},
      {"PUT", "/v1/guidelines/{name}", Access::edit, put_guideline, with_query},
      {"DELETE", "/v1/guidelines/{name}", Access::admin, delete_guideline},
      {"GET", "/v1/sensors/{id}/guidelines", Access::read, list_applied, with_query},
      {"GET", "/v1/spaces/{id}/guidelines", {Access::read, LimitedView::space_in_path}, list_applied, with_query},
      {"POST", "/v1/spaces/{id}/guidelines", Access::edit, post_applied, with_query},
      {"PATCH", "/v1/spaces/{id}/guidelines/{number}", Access::edit, patch_applied},
      {"DELETE", "/v1/spaces/{id}/guidelines/{number}", Access::admin, delete_applied},
  };
}

}  // namespace dewline::api
