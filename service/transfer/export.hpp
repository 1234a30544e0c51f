// Takes readings out: of sensors or spaces, raw or in buckets, as CSV, xlsx or SQLite.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/base/parameters.hpp"
#include "core/psychro/unit_system.hpp"
#include "core/series/step.hpp"
#include "service/accounts/caller.hpp"
#include "service/context.hpp"
#include "service/platform/download.hpp"
#include "service/series/subject_id.hpp"

namespace dewline::service {

struct ExportFormat {
  std::string_view name;  // and the file's extension
  std::string_view media_type;
};

inline constexpr std::array export_formats{
    ExportFormat{"csv", csv_media_type},
    ExportFormat{"xlsx", xlsx_media_type},
    ExportFormat{"sqlite", "application/vnd.sqlite3"},
};

struct ExportQuery {
  ExportFormat format = export_formats[0];
  SubjectKind kind = SubjectKind::sensor;
  std::vector<std::string> ids;  // none means all sensors; a site stands for the spaces within it too
  TimeRange range;
  std::optional<series::Step> step;
  psychro::UnitSystem units = psychro::UnitSystem::metric;
  TimeZone zone;
  bool decimal_comma = false;         // and so semicolons
  std::optional<Caller> remarks_for;  // adds the columns of `Remarks` to CSV, as this caller may see them
  Caller reader;                      // of the spaces within those named, it has only the ones that they see
};

// `format`, `sensor`, `space`, `from`, `to`, `every`, `units`, `tz`, `decimal` and `notes`.
ExportQuery read_export_query(Parameters& parameters, const Caller& caller,
                              ExportFormat default_format = export_formats[0]);

class Exports {
 public:
  explicit Exports(Context& context) : context_(context) {}

  // CSV and xlsx are made as their pieces are asked for. An SQLite file is made now, in the temporary folder.
  Result<Download> start(const ExportQuery& query,
                         const std::function<void(double fraction)>& show_progress = {}) const;

 private:
  Context& context_;
};

}  // namespace dewline::service
