#pragma once

#include "api/http/route.hpp"

namespace dewline::api {

bool is_audited(const Route& route);

// The request as the audit trail shows it, with no secret in it.
service::Caller::Action action_of(const Request& request);

}  // namespace dewline::api
