#include "service/transfer/export.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "service/platform/temporary_file.hpp"
#include "service/platform/time_zones.hpp"
#include "service/risk/calculator.hpp"
#include "service/series/csv_stream.hpp"
#include "service/site/spaces.hpp"
#include "service/transfer/export_files.hpp"

namespace dewline::service {
namespace {

Result<ExportFormat> parse_format(std::string_view name) {
  const auto* format = std::ranges::find(export_formats, to_lower(name), &ExportFormat::name);
  if (format != export_formats.end()) return *format;
  return invalid("It must be {}, not {}.", list_names(export_formats), quote(name));
}

Result<bool> parse_is_comma(std::string_view mark) {
  if (mark != "point" && mark != "comma") return invalid("It must be point or comma, not {}.", quote(mark));
  return mark == "comma";
}

// The spaces that an export of this one takes in too: those within a site, or within a space that only holds others.
std::vector<storage::Space> spaces_meant_with(const storage::Snapshot& snapshot, storage::SpaceKey key) {
  const auto is_indoors = [](const storage::Placement& one) { return one.role != storage::Placement::Role::outdoor; };
  const bool is_site = storage::spaces::find(snapshot, key).value().kind == "site";
  if (!is_site && std::ranges::any_of(storage::placements::in_space(snapshot, key), is_indoors)) return {};
  return spaces_within(snapshot, key);
}

Result<std::vector<Subject>> find_subjects(const storage::Snapshot& snapshot, const ExportQuery& query) {
  std::vector<std::string> ids = query.ids;
  if (ids.empty()) {
    for (const storage::Sensor& sensor : storage::sensors::all(snapshot)) ids.push_back(sensor.id);
  }
  std::vector<Subject> subjects;
  const auto add = [&](Subject subject) {
    if (std::ranges::count(subjects, subject.id, &Subject::id) == 0) subjects.push_back(std::move(subject));
  };
  for (const std::string& id : ids) {
    const auto subject = find_subject(snapshot, query.kind, id);
    if (!subject) return pass_on(subject);
    add(*subject);
    if (!subject->key.space) continue;
    for (const storage::Space& space : spaces_meant_with(snapshot, *subject->key.space)) {
      if (query.reader.sees_throughout(space.id, query.range)) add(subject_for(snapshot, space));
    }
  }
  return subjects;
}

Result<NextPiece> stream(SeriesTable table, const ExportQuery& query) {
  if (query.format.name == "csv") return stream_csv(std::move(table), {query.kind, query.decimal_comma});
  if (query.format.name == "xlsx") return stream_xlsx(std::move(table), query.kind);
  const auto fill = [&](const std::string& path) { return write_sqlite(table, query.kind, path); };
  return TemporaryFile::create(fill).map(pieces_of);
}

}  // namespace

ExportQuery read_export_query(Parameters& parameters, const Caller& caller, ExportFormat default_format) {
  const TimeZone zone = read_time_zone(parameters);
  ExportQuery query{.format = parameters.parsed("format", parse_format).value_or(default_format),
                    .ids = parameters.texts("sensor"),
                    .range = parameters.range(),
                    .step = parameters.parsed("every", series::parse_step),
                    .units = read_units(parameters),
                    .zone = zone,
                    .decimal_comma = parameters.parsed("decimal", parse_is_comma).value_or(false),
                    .reader = caller};
  if (auto spaces = parameters.texts("space"); !spaces.empty()) {
    if (!query.ids.empty()) parameters.refuse("space", "Export either sensors or spaces.");
    query.kind = Subject::Kind::space;
    query.ids = std::move(spaces);
  }
  if (query.decimal_comma && query.format.name != "csv") parameters.refuse("decimal", "Only CSV has a decimal mark.");
  if (parameters.flag("notes")) query.remarks_for = caller;
  if (query.remarks_for && query.format.name != "csv") parameters.refuse("notes", "Only CSV has columns for notes.");
  return query;
}

Result<Download> Exports::start(const ExportQuery& query,
                                const std::function<void(double fraction)>& show_progress) const {
  auto subjects =
      context_.database.read([&](const storage::Snapshot& snapshot) { return find_subjects(snapshot, query); });
  if (!subjects) return pass_on(subjects);
  SeriesTable table{context_,
                    std::move(*subjects),
                    {query.range, query.step, query.units, query.zone, series::all_fields, query.remarks_for},
                    show_progress};
  return stream(std::move(table), query).map([&](NextPiece next_piece) {
    const std::string stem = query.ids.size() == 1 ? query.ids.front() : "readings";
    return Download{fmt::format("{}.{}", stem, query.format.name), query.format.media_type, std::move(next_piece)};
  });
}

}  // namespace dewline::service
