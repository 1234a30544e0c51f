#include "service/transfer/export.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "core/base/text_buffer.hpp"
#include "core/logger/formula_guard.hpp"
#include "service/platform/temporary_file.hpp"
#include "service/platform/time_zones.hpp"
#include "service/risk/calculator.hpp"
#include "service/transfer/export_table.hpp"
#include "storage/db/sqlite/archive.hpp"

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

Result<std::vector<Subject>> find_subjects(const storage::Snapshot& snapshot, const ExportQuery& query) {
  std::vector<std::string> ids = query.ids;
  if (ids.empty()) {
    for (const storage::Sensor& sensor : storage::sensors::all(snapshot)) ids.push_back(sensor.id);
  }
  std::vector<Subject> subjects;
  for (const std::string& id : ids) {
    auto subject = find_subject(snapshot, query.kind, id);
    if (!subject) return pass_on(subject);
    if (std::ranges::find(subjects, subject->id, &Subject::id) == subjects.end())
      subjects.push_back(std::move(*subject));
  }
  return subjects;
}

// RFC 4180.
std::string csv_cell(std::string_view users_text) {
  std::string text = logger::guard_formulas(printable(users_text));
  if (text.find_first_of("\",;") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted += '"';
}

std::string csv_lines(const std::vector<ExportRow>& rows, char separator) {
  if (rows.empty()) return {};
  const Subject& subject = *rows.front().subject;
  const std::string names = separator + subject.id + separator + csv_cell(subject.name);
  TextBuffer lines;
  for (const ExportRow& row : rows) {
    lines.add_time(row.time, row.utc_offset);
    lines.add(names);
    for (const auto& [value, decimals] : row.values) {
      lines.add(separator);
      if (value) lines.add_rounded(*value, decimals, separator == ';' ? ',' : '.');
    }
    lines.add("\r\n");
  }
  return lines.take();
}

// The form with semicolons is for Excel, which needs the byte order mark to take a file for UTF-8.
NextPiece stream_csv(const std::shared_ptr<ExportTable>& table) {
  const char separator = table->query().decimal_comma ? ';' : ',';
  std::string header = fmt::format("{0}time{1}{2}{1}name{1}{3}\r\n", separator == ';' ? "\uFEFF" : "", separator,
                                   table->kind(), join(table->value_columns(), {&separator, 1}));
  return [table, separator, header = std::move(header)]() mutable -> Result<std::string> {
    return header.empty() ? csv_lines(table->next(), separator) : std::exchange(header, {});
  };
}

Result<> write_sqlite(ExportTable& table, const std::string& path) try {
  storage::sqlite::Archive archive{path, table.kind(), table.value_columns()};
  for (const Subject& subject : table.subjects()) archive.add_subject(subject.id, subject.name);
  std::vector<std::optional<double>> values(table.value_columns().size());
  for (auto rows = table.next(); !rows.empty(); rows = table.next()) {
    for (const ExportRow& row : rows) {
      std::ranges::transform(row.values, values.begin(), shown);
      archive.add_row(row.subject->id, row.time, row.utc_offset, values);
    }
  }
  archive.finish();
  return {};
} catch (const storage::Unavailable& error) {
  return fail(ErrorKind::unavailable, "The SQLite file cannot be made: {}. Check the folder that TMPDIR names.",
              error.what());
}

Result<NextPiece> stream_by_file(ExportTable& table, Result<> (*write)(ExportTable&, const std::string& path)) {
  const auto fill = [&](const std::string& path) { return write(table, path); };
  return TemporaryFile::create(fill).map([](const std::shared_ptr<TemporaryFile>& file) -> NextPiece {
    return [file, offset = std::uint64_t{0}]() mutable -> Result<std::string> {
      std::string piece(256U << 10, '\0');
      piece.resize(file->read(offset, piece));
      offset += piece.size();
      return piece;
    };
  });
}

}  // namespace

ExportQuery read_export_query(Parameters& parameters, ExportFormat default_format) {
  const TimeZone zone = read_time_zone(parameters);
  ExportQuery query{.format = parameters.parsed("format", parse_format).value_or(default_format),
                    .ids = parameters.texts("sensor"),
                    .range = parameters.range(),
                    .step = parameters.parsed("every", series::parse_step),
                    .units = read_units(parameters),
                    .zone = zone,
                    .decimal_comma = parameters.parsed("decimal", parse_is_comma).value_or(false)};
  if (auto spaces = parameters.texts("space"); !spaces.empty()) {
    if (!query.ids.empty()) parameters.refuse("space", "Export either sensors or spaces.");
    query.kind = Subject::Kind::space;
    query.ids = std::move(spaces);
  }
  if (query.decimal_comma && query.format.name != "csv") parameters.refuse("decimal", "Only CSV has a decimal mark.");
  return query;
}

Result<NextPiece> start_export(Context& context, const ExportQuery& query,
                               const std::function<void(double fraction)>& show_progress) {
  auto subjects =
      context.database.read([&](const storage::Snapshot& snapshot) { return find_subjects(snapshot, query); });
  if (!subjects) return pass_on(subjects);
  const auto table = std::make_shared<ExportTable>(context, query, std::move(*subjects), show_progress);
  if (query.format.name == "csv") return stream_csv(table);
  return stream_by_file(*table, query.format.name == "xlsx" ? write_xlsx : write_sqlite);
}

}  // namespace dewline::service
