#pragma once

#include <span>
#include <string_view>

namespace dewline {

// A file that the build compiled into the program; see cmake/embed.cmake.
struct EmbeddedFile {
  std::string_view name;
  std::string_view content;
};

}  // namespace dewline
