// Notes and exclusions.
#include "api/routes/records.hpp"
#include "api/routes/table.hpp"
#include "service/series/periods.hpp"

namespace dewline::api {
namespace {

using storage::Annotation;
using storage::Snapshot;
using storage::Transaction;
using Kind = Annotation::Kind;

Kind kind_of(const Request& request) {
  return request.pattern.find("/notes") == std::string_view::npos ? Kind::exclusion : Kind::note;
}

TimeRange time_marked(const Annotation& annotation) {
  const bool is_moment = annotation.kind == Kind::note && annotation.period.to == latest_time;
  return is_moment ? service::moment(annotation.period.from) : annotation.period;
}

void read_annotation(json::Fields& fields, const TimeZone& zone, Annotation& annotation) {
  annotation.period = read_period(fields, zone, annotation.period);
  annotation.text = fields.text("text").value_or(annotation.text);
  if (trim(annotation.text).empty()) fields.refuse("text", "Say in a few words what happened.");
}

void write_annotation(json::Writer& out, const Annotation& annotation) {
  out.field("id", annotation.id);
  write_period(out, annotation.period);
  out.field("text", annotation.text).field("created_at", annotation.created_at);
}

Result<Annotation> find_annotation(const Snapshot& snapshot, const Request& request) {
  const Kind kind = kind_of(request);
  return find_subject(snapshot, request).and_then([&](const service::Subject& subject) {
    return find_record(storage::annotations::of(snapshot, subject.key, kind), request,
                       kind == Kind::note ? "note" : "exclusion");
  });
}

Result<Response> list_annotations(Context& context, Request& request) {
  const TimeRange range = request.query.range();
  const Kind kind = kind_of(request);
  return show(context, request, [&](const Snapshot& snapshot) {
    return find_subject(snapshot, request).map([&](const service::Subject& subject) {
      auto found = storage::annotations::of(snapshot, subject.key, kind);
      std::erase_if(found, [&](const Annotation& one) { return !service::overlap(time_marked(one), range); });
      return json_response([&](json::Writer& out) {
        out.key(kind == Kind::note ? "notes" : "exclusions").objects(found, [&](const Annotation& one) {
          write_annotation(out, one);
        });
      });
    });
  });
}

Result<Response> post_annotation(Context& context, Request& request) {
  return edit(context, request, [&](Transaction& tx, json::Fields& fields) {
    return find_subject(tx, request).and_then([&](const service::Subject& subject) {
      Annotation annotation{.kind = kind_of(request), .period = {.from = context.now()}, .created_at = context.now()};
      read_annotation(fields, context.settings.time_zone, annotation);
      return fields.finish().map([&] {
        annotation.id = storage::annotations::add(tx, subject.key, annotation);
        return json_response([&](json::Writer& out) { write_annotation(out, annotation); }, 201);
      });
    });
  });
}

Result<Response> patch_annotation(Context& context, Request& request) {
  return edit(context, request, [&](Transaction& tx, json::Fields& fields) {
    return find_annotation(tx, request).and_then([&](Annotation annotation) {
      read_annotation(fields, context.settings.time_zone, annotation);
      return fields.finish().map([&] {
        storage::annotations::update(tx, annotation);
        return json_response([&](json::Writer& out) { write_annotation(out, annotation); });
      });
    });
  });
}

Result<Response> delete_annotation(Context& context, Request& request) {
  return context.database.write([&](Transaction& tx) {
    return find_annotation(tx, request).map([&](const Annotation& annotation) {
      storage::annotations::remove(tx, annotation.id);
      return no_content();
    });
  });
}

}  // namespace

Routes annotation_routes() {
  return {
      {"GET", "/v1/sensors/{id}/notes", Access::read, list_annotations, with_query},
      {"POST", "/v1/sensors/{id}/notes", Access::edit, post_annotation},
      {"PATCH", "/v1/sensors/{id}/notes/{number}", Access::edit, patch_annotation},
      {"DELETE", "/v1/sensors/{id}/notes/{number}", Access::admin, delete_annotation},
      {"GET", "/v1/sensors/{id}/exclusions", Access::read, list_annotations, with_query},
      {"POST", "/v1/sensors/{id}/exclusions", Access::edit, post_annotation},
      {"PATCH", "/v1/sensors/{id}/exclusions/{number}", Access::edit, patch_annotation},
      {"DELETE", "/v1/sensors/{id}/exclusions/{number}", Access::admin, delete_annotation},
      {"GET", "/v1/spaces/{id}/notes", Access::read, list_annotations, with_query},
      {"POST", "/v1/spaces/{id}/notes", Access::edit, post_annotation},
      {"PATCH", "/v1/spaces/{id}/notes/{number}", Access::edit, patch_annotation},
      {"DELETE", "/v1/spaces/{id}/notes/{number}", Access::admin, delete_annotation},
      {"GET", "/v1/spaces/{id}/exclusions", Access::read, list_annotations, with_query},
      {"POST", "/v1/spaces/{id}/exclusions", Access::edit, post_annotation},
      {"PATCH", "/v1/spaces/{id}/exclusions/{number}", Access::edit, patch_annotation},
      {"DELETE", "/v1/spaces/{id}/exclusions/{number}", Access::admin, delete_annotation},
  };
}

}  // namespace dewline::api
