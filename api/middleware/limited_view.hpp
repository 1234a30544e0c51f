// What a viewer who is limited to some spaces may ask. Every route is refused unless it has a row in limited_view.cpp.
#pragma once

#include <optional>

#include "api/http/route.hpp"

namespace dewline::api {

// The refusal, if there is one. Reads the database.
std::optional<Response> check_limited_view(Context& context, const Route& route, const Request& request);

}  // namespace dewline::api
