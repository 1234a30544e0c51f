#pragma once

#include "api/http/route.hpp"

namespace dewline::api {

bool is_audited(const Route& route);

// The request as the audit trail shows it, with no secret in it.
service::Caller::Action action_of(const Request& request);

// Passes each answer on, but a success only after the request has been put in the audit trail.
Reply auditing(Context& context, const Request& request, Reply reply);

}  // namespace dewline::api
