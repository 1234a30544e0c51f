#pragma once

#include <string_view>

#include "core/json/json_fwd.hpp"

namespace dewline::json {

// For a text that is kept as empty when there is none.
Json null_if_empty(std::string_view text);

}  // namespace dewline::json
