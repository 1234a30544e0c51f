#pragma once

#include <string>

#include "core/base/parameters.hpp"

namespace dewline::cli {

// Each value as text under its dotted key, with its line for messages. An array gives its key once for each item.
Result<Parameters> read_toml_file(const std::string& path);

}  // namespace dewline::cli
