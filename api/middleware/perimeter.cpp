#include "api/middleware/perimeter.hpp"

#include <arpa/inet.h>

#include <algorithm>

#include "core/base/bytes.hpp"
#include "core/base/text.hpp"

namespace dewline::api {
namespace {

constexpr Network all_of_ipv4{{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xFF, 0xFF}, 96};

std::optional<Network::Address> parse_address(std::string_view text) {
  const std::string terminated{text};
  Network::Address address = all_of_ipv4.address;
  const bool is_address = inet_pton(AF_INET, terminated.c_str(), &address[12]) == 1 ||
                          inet_pton(AF_INET6, terminated.c_str(), address.data()) == 1;
  return is_address ? std::optional{address} : std::nullopt;
}

// Some proxies write 192.0.2.1:4711 or [2001:db8::1]:4711.
std::string_view without_port(std::string_view hop) {
  if (hop.starts_with('[')) return hop.substr(1, hop.find(']') - 1);
  return std::ranges::count(hop, ':') == 1 ? hop.substr(0, hop.find(':')) : hop;
}

std::vector<std::string_view> list_in(const Request& request, std::string_view header) {
  std::vector<std::string_view> items;
  for (const auto& [name, value] : request.headers) {
    if (name != header) continue;
    for (const std::string_view item : split(value, ',')) items.push_back(trim(item));
  }
  return items;
}

}  // namespace

bool Network::contains(const Address& other) const {
  int bits_left = prefix_bits;
  return std::ranges::equal(address, other, [&](std::uint8_t ours, std::uint8_t theirs) {
    const int bits = std::clamp(std::exchange(bits_left, bits_left - 8), 0, 8);
    return (ours ^ theirs) >> (8 - bits) == 0;
  });
}

Result<Network> parse_network(std::string_view text) {
  const std::size_t slash = text.find('/');
  const auto address = parse_address(text.substr(0, slash));
  const int width = text.find(':') == std::string_view::npos ? 32 : 128;
  const std::int64_t bits =
      slash == std::string_view::npos ? width : parse_integer(text.substr(slash + 1)).value_or(-1);
  if (address && bits >= 0 && bits <= width) return Network{*address, static_cast<int>(128 - width + bits)};
  return invalid("Each must be an address or a network, such as 127.0.0.1 or 10.0.0.0/8, not {}.", quote(text));
}

Result<std::string> parse_origin(std::string_view text) {
  if (text == "*") return "*";
  if (text.ends_with('/')) text.remove_suffix(1);
  std::string origin = to_lower(text);
  const auto fits_a_host = [](char c) {
    return is_letter(c) || is_digit(c) || std::string_view{"-_.:[]"}.find(c) != std::string_view::npos;
  };
  for (const std::string_view scheme : {"http://", "https://"}) {
    if (origin.starts_with(scheme) && origin != scheme &&
        std::ranges::all_of(origin.substr(scheme.size()), fits_a_host))
      return origin;
  }
  return invalid("Each must be * or an origin with no path, such as https://grafana.example.org, not {}.", quote(text));
}

std::string subscriber_of(const std::string& address) {
  const auto bytes = parse_address(address);
  if (!bytes) return address;
  return to_hex(all_of_ipv4.contains(*bytes) ? ByteView{*bytes}.last(4) : ByteView{*bytes}.first(8));
}

void Perimeter::apply_forwarding(Request& request) const {
  const auto peer_is_trusted = [&] {
    const auto address = parse_address(request.peer);
    return address && std::ranges::any_of(trusted_proxies, [&](const Network& one) { return one.contains(*address); });
  };
  if (trusted_proxies.empty() || !peer_is_trusted()) return;
  if (const auto schemes = list_in(request, "x-forwarded-proto"); !schemes.empty()) {
    request.is_https = to_lower(schemes.front()) == "https";
  }
  // From the right: each proxy appends whom it has heard from, and the client may have written all before that.
  for (auto hops = list_in(request, "x-forwarded-for"); !hops.empty() && peer_is_trusted(); hops.pop_back()) {
    const std::string_view hop = without_port(hops.back());
    if (!parse_address(hop)) return;
    request.peer = hop;
  }
}

std::optional<std::string> Perimeter::allowed_origin(const Request& request) const {
  if (cors_origins.empty()) return std::nullopt;
  const std::string origin = to_lower(request.header("origin"));
  const auto found = std::ranges::find_if(cors_origins, [&](const auto& one) { return one == "*" || one == origin; });
  return origin.empty() || found == cors_origins.end() ? std::nullopt : std::optional{*found};
}

void allow_origin(Response& response, const std::optional<std::string>& origin) {
  if (!origin) return;
  response.headers.emplace_back("Access-Control-Allow-Origin", *origin);
  response.headers.emplace_back("Access-Control-Expose-Headers", "Content-Disposition, Location, Retry-After");
  response.headers.emplace_back("Vary", "Origin");
}

Response preflight(const std::vector<std::string>& methods) {
  return {.status = 204,
          .headers = {{"Access-Control-Allow-Methods", join(methods, ", ")},
                      {"Access-Control-Allow-Headers", "Authorization, Content-Type"},
                      {"Access-Control-Max-Age", "600"}}};
}

}  // namespace dewline::api
