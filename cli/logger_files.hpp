// What the commands that read logger files share.
#pragma once

#include <vector>

#include "cli/command.hpp"
#include "service/transfer/logger_files.hpp"

namespace dewline::cli {

// The files, the options that `service::read_file_options` reads, and then `more`.
std::vector<Option> with_file_options(const std::vector<Option>& more);

// `-` is standard input.
std::vector<service::OpenFile> read_files(Parameters& options);

}  // namespace dewline::cli
