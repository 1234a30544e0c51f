// Answers that are too long to be built as a JSON tree.
#pragma once

#include <string>
#include <utility>

#include "api/http/message.hpp"
#include "core/json/writer.hpp"
#include "service/platform/download.hpp"

namespace dewline::api {

// One object, whose members `write_fields(json::Writer&)` writes.
template <class WriteFields>
Response ok_series(WriteFields write_fields) {
  return {.content_type = "application/json", .body = json::object_text(write_fields) + '\n'};
}

// Streams the file, and has a browser save it.
inline Response attachment(service::Download download) {
  return {.content_type = std::string{download.media_type},
          .headers = {save_as(download.file_name)},
          .make_piece = std::move(download.next_piece)};
}

}  // namespace dewline::api
