#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/parameters.hpp"

namespace dewline::api {

// A request's path and query, percent-decoded.
struct Target {
  std::vector<std::string> segments;  // a final slash adds none
  Parameters query{Parameters::Spelling::key};
};

Result<Target> parse_target(std::string_view text);

}  // namespace dewline::api
