#include "core/base/text.hpp"
#include "core/json/json.hpp"
#include "core/json/null_if_empty.hpp"
#include "core/series/observation.hpp"
#include "service/transfer/imports.hpp"

namespace dewline::service {
namespace {

Json json_of(const Reading& reading) {
  return series::json_of({reading.time, reading.values}, psychro::UnitSystem::metric);
}

Json json_of(const std::optional<UnseenReadings::Neighbour>& neighbour) {
  if (!neighbour) return nullptr;
  return {{"id", neighbour->placement}, {"space", neighbour->space_id}, {"space_name", neighbour->space_name}};
}

Json json_of(const UnseenReadings& unseen) {
  return {{"reason", unseen.reason == UnseenReadings::Reason::overlap ? "overlap" : "unplaced"},
          {"sensor", unseen.sensor_id},
          {"readings", unseen.count},
          {"first_at", unseen.period.from},
          {"last_at", unseen.period.to - Seconds{1}},
          {"earlier_placement", json_of(unseen.earlier)},
          {"later_placement", json_of(unseen.later)},
          {"note", unseen.note}};
}

Json json_of(const FileSketch::Curve& curve, const QuantityInfo& kind, psychro::UnitSystem units) {
  const psychro::Conversion unit = psychro::conversion_for(kind.name, units);
  const auto shown = [&](double metric) { return round_to(unit.from_metric(metric), 2); };
  Json points = Json::array();
  for (const auto& [time, ranges] : curve.buckets) {
    const FileSketch::Range& range = ranges.at(index_of(kind.quantity));
    if (range.count == 0) continue;
    points.push_back(
        {{"time", time}, {"min", shown(range.min)}, {"mean", shown(range.mean())}, {"max", shown(range.max)}});
  }
  return {{"quantity", unit.key}, {"step_s", curve.step}, {"points", std::move(points)}};
}

Json chart_of(const FileSketch& sketch, psychro::UnitSystem units) {
  Json lines = Json::array();
  for (std::size_t sensor = 0; sensor < sketch.curves().size(); ++sensor) {
    for (const QuantityInfo& kind : quantities) {
      Json line = json_of(sketch.curves()[sensor], kind, units);
      line["sensor"] = sensor;
      if (!line["points"].empty()) lines.push_back(std::move(line));
    }
  }
  return lines;
}

}  // namespace

void to_json(Json& json, const FileReport& report) {
  json = {{"file", json::null_if_empty(report.file_name)},
          {"readings", report.findings.readings},
          {"sensors", Json::array()}};
  for (const FileSensor& sensor : report.sensors) {
    json["sensors"].push_back({{"id", json::null_if_empty(sensor.id)},
                               {"name", json::null_if_empty(sensor.name)},
                               {"named_after_file", sensor.is_named_after_file},
                               {"readings", sensor.readings},
                               {"first", json_of(sensor.first)},
                               {"last", json_of(sensor.last)}});
  }
  json.update(report.findings);
}

void to_json(Json& json, const ImportOutcome& outcome) {
  json = {{"id", outcome.id},         {"dry_run", outcome.is_dry_run},      {"repeat", outcome.is_repeat},
          {"stored", outcome.stored}, {"duplicates", outcome.duplicates()}, {"unseen", Json::array()}};
  for (const UnseenReadings& some : outcome.unseen) json["unseen"].push_back(json_of(some));
  json.update(outcome.report);
}

void to_json(Json& json, const ImportEntry& entry) {
  json = {{"id", entry.id},
          {"file", json::null_if_empty(entry.file_name)},
          {"state", entry.finished_at ? "done" : "running"},
          {"progress_pct", entry.progress_pct},
          {"imported_at", entry.finished_at},
          {"tz", json::null_if_empty(entry.time_zone)},
          {"readings", entry.readings()},
          {"sensors", Json::array()}};
  for (const ImportPart& part : entry.parts) {
    json["sensors"].push_back(
        {{"id", part.sensor_id}, {"readings", part.readings}, {"first_at", part.first}, {"last_at", part.last}});
  }
}

std::string json_text_of(const std::vector<ImportEntry>& entries) {
  std::string text = R"({"imports":[)";
  for (const ImportEntry& entry : entries) {
    if (&entry != &entries.front()) text += ',';
    text += json::dump(entry);
  }
  return text += "]}\n";
}

void to_json(Json& json, const RememberedLayout& layout) {
  json = {{"id", layout.id},
          {"file", json::null_if_empty(layout.file_name)},
          {"answered_at", layout.answered_at},
          {"headings", layout.headings},
          {"column", layout.columns},
          {"temperature_unit", layout.temperature_unit}};
}

Json json_of(const FileReview& review, psychro::UnitSystem units) {
  return {{"outcome", review.outcome ? Json(*review.outcome) : Json{}},
          {"refusal", review.outcome ? Json{} : Json(review.outcome.error().message)},
          {"question", review.question},
          {"chart", review.outcome ? chart_of(review.sketch, units) : Json::array()},
          {"remembered", review.remembered},
          {"uses_remembered", review.uses_remembered}};
}

}  // namespace dewline::service
