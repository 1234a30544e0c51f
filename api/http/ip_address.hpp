// IP addresses and networks. IPv4 is mapped into IPv6, so that one comparison serves both.
#pragma once

#include <boost/asio/ip/network_v6.hpp>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/result.hpp"

namespace dewline::api {

using IpAddress = boost::asio::ip::address_v6;
using IpNetwork = boost::asio::ip::network_v6;

std::optional<IpAddress> parse_ip_address(std::string_view text);
Result<IpNetwork> parse_ip_network(std::string_view text);  // 10.0.0.5, 10.0.0.0/8 or ::1

bool contains(const IpNetwork& network, const IpAddress& address);

// What a client's failed logins are counted against: its IPv4 address, or the /64 that one IPv6 customer has.
std::string client_network_of(const std::string& address);

// For `localhost`, 127.x.x.x and [::1], with or without a port.
bool is_loopback_host(std::string_view host);

}  // namespace dewline::api
