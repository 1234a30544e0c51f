// The formats of an export other than CSV. Both work in constant memory.
#pragma once

#include <string>

#include "service/platform/download.hpp"
#include "service/series/series_table.hpp"

namespace dewline::service {

// Each piece is made when it is asked for. Without the last, no program will open the file.
NextPiece stream_xlsx(SeriesTable table, SubjectKind kind);

// Replaces the file at `path`.
Result<> write_sqlite(SeriesTable& table, SubjectKind kind, const std::string& path);

}  // namespace dewline::service
