// Readings for a test, by way of an import, and the text of a download.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "service/platform/download.hpp"
#include "service/transfer/imports.hpp"

namespace dewline::test {

// The text must outlive the file.
inline service::OpenFile logger_file(std::string_view text) {
  return [text] { return service::LoggerFile{"log.csv", std::make_shared<MemorySource>(text)}; };
}

inline std::string text_of(const service::Download& download) {
  std::string text;
  for (std::string piece; !(piece = download.next_piece().value()).empty();) text += piece;
  return text;
}

}  // namespace dewline::test
