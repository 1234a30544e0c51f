#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "api/http/message.hpp"

namespace dewline::api {

Result<std::string> parse_origin(std::string_view text);  // https://example.org, or * for all

// The other sites whose pages may call the API.
struct CorsPolicy {
  std::vector<std::string> origins;

  // The request's Origin, if pages from there may read the answer.
  std::optional<std::string> allowed_origin(const Request& request) const;
};

// Credentials are never allowed, so a browser sends another site's requests with a token or with nothing.
void allow_origin(Response& response, const std::optional<std::string>& origin);
Response preflight(const std::vector<std::string>& methods);

}  // namespace dewline::api
