// What a viewer who is limited to some spaces may ask. Each route's row says so, with a `LimitedView`.
#pragma once

#include <optional>

#include "api/http/route.hpp"

namespace dewline::api {

// The refusal, if there is one.
std::optional<Response> check_limited_view(const Route& route, const Request& request);

}  // namespace dewline::api
