#include <algorithm>

#include "core/base/text.hpp"
#include "service/platform/disk_room.hpp"
#include "service/platform/temporary_file.hpp"
#include "service/transfer/export_files.hpp"
#include "storage/db/sqlite/archive.hpp"

namespace dewline::service {

Result<> write_sqlite(SeriesTable& table, SubjectKind kind, const std::string& path) try {
  storage::sqlite::Archive archive{path, std::string{name_of(kind)}, table.headings()};
  for (const Subject& subject : table.subjects()) archive.add_subject(subject.id, subject.name);
  std::vector<std::optional<double>> values(table.headings().size());
  while (!table.finished()) {
    if (auto room = check_room(temporary_folder()); !room) return room;
    table.next([&](const Subject& subject, const series::Row& row) {
      std::ranges::transform(row.cells, values.begin(), [](json::Rounded cell) {
        return cell.value ? std::optional{round_to(*cell.value, cell.decimals)} : std::nullopt;
      });
      archive.add_row(subject.id, row.time, row.utc_offset, values);
    });
  }
  archive.finish();
  return {};
} catch (const storage::Unavailable& error) {
  return fail(ErrorKind::unavailable, "The SQLite file cannot be made: {}. Check the folder that TMPDIR names.",
              error.what());
}

}  // namespace dewline::service
