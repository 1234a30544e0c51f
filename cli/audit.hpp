#pragma once

#include <string_view>

#include "service/context.hpp"

namespace dewline::cli {

// Notes in the audit trail a change that a command has just made.
Result<> audit(service::Context& context, std::string_view command, std::string_view target,
               std::string_view detail = {});

}  // namespace dewline::cli
