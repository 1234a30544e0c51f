#pragma once

#include "api/http/message.hpp"

namespace dewline::api {

// With gzip, if the client takes that and the answer is long text. It must not be on the network thread.
void compress_if_wanted(const Request& request, Response& response);

}  // namespace dewline::api
