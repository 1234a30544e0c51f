#pragma once

#include "api/http/route.hpp"

namespace dewline::api {

bool is_audited(const Route& route);

// Passes each answer on, but a success only after the request has been put in the audit trail.
Reply auditing(Context& context, const Request& request, Reply reply);

}  // namespace dewline::api
