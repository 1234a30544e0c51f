// Whom the server believes about where a request comes from, and which other sites' pages may call it.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "api/http/message.hpp"

namespace dewline::api {

struct Network {
  using Address = std::array<std::uint8_t, 16>;  // IPv4 is mapped into IPv6

  Address address;
  int prefix_bits;

  bool contains(const Address& other) const;
};

Result<Network> parse_network(std::string_view text);     // 10.0.0.5, 10.0.0.0/8 or ::1
Result<std::string> parse_origin(std::string_view text);  // https://example.org, or * for all

// What failures are counted against: an IPv4 address, or the /64 that one IPv6 subscriber has.
std::string subscriber_of(const std::string& address);

struct Perimeter {
  std::vector<Network> trusted_proxies;
  std::vector<std::string> cors_origins;

  // Takes `peer` and `is_https` from X-Forwarded-For and X-Forwarded-Proto, if a trusted proxy has sent them.
  void apply_forwarding(Request& request) const;

  // The request's Origin, if pages from there may read the answer.
  std::optional<std::string> allowed_origin(const Request& request) const;
};

// Credentials are never allowed, so a browser sends another site's requests with a token or with nothing.
void allow_origin(Response& response, const std::optional<std::string>& origin);
Response preflight(const std::vector<std::string>& methods);

}  // namespace dewline::api
