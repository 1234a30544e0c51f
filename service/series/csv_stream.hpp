#pragma once

#include <optional>

#include "service/platform/download.hpp"
#include "service/series/series_table.hpp"

namespace dewline::service {

struct CsvStyle {
  std::optional<SubjectKind> subject_columns;  // whether each line gives its subject's id and name, and of which kind
  bool decimal_comma = false;
};

// Each piece is made when it is asked for.
NextPiece stream_csv(SeriesTable table, CsvStyle style = {});

}  // namespace dewline::service
