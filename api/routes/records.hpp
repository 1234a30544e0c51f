// What the routes for placements, guidelines, calibrations, exclusions and notes have in common.
#pragma once

#include <algorithm>
#include <vector>

#include "api/routes/inputs.hpp"
#include "core/base/text.hpp"

namespace dewline::api {

// Answers with `change(transaction, fields of the body)`, which finishes the fields, once that is on disk.
template <class Change>
Result<Response> edit(Context& context, const Request& request, Change change) {
  const auto body = json::Document::parse(request.body);
  if (!body) return pass_on(body);
  json::Fields fields{body->root()};
  return context.database.write([&](storage::Transaction& tx) -> Result<Response> { return change(tx, fields); });
}

// Answers with `answer(snapshot)`, unless the query, which the caller has read, has a fault.
template <class Answer>
Result<Response> show(Context& context, const Request& request, Answer answer) {
  if (const auto checked = request.query.finish(); !checked) return pass_on(checked);
  return context.database.read([&](const storage::Snapshot& snapshot) -> Result<Response> { return answer(snapshot); });
}

// The one that the path's `{number}` names.
template <class Record>
Result<Record> find_record(const std::vector<Record>& records, const Request& request, std::string_view what) {
  const std::string_view number = request.path("number");
  const auto found = std::ranges::find(records, parse_integer(number).value_or(0), &Record::id);
  if (found != records.end()) return *found;
  return not_found("{} has no {} {}.", quote(request.path("id")), what, quote(number));
}

// `from` and `to` replace the ends that they give. A `to` of null means no end.
inline TimeRange read_period(json::Fields& fields, const TimeZone& zone, TimeRange period) {
  period.from = fields.time("from", zone).value_or(period.from);
  if (fields.has("to")) period.to = fields.time("to", zone).value_or(latest_time);
  if (period.empty()) fields.refuse("to", fmt::format("It must be after from, {}.", format_rfc3339(period.from)));
  return period;
}

inline void write_period(json::Writer& out, TimeRange period) {
  out.field("from", period.from).field("to", period.to == latest_time ? std::nullopt : std::optional{period.to});
}

inline void write_latest(json::Writer& out, const std::optional<series::Observation>& latest,
                         psychro::UnitSystem units) {
  if (latest) {
    out.key("latest").object([&] { series::write_fields(out, *latest, units); });
  } else {
    out.field("latest", nullptr);
  }
}

}  // namespace dewline::api
