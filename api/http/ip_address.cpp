#include "api/http/ip_address.hpp"

#include <algorithm>
#include <boost/asio/ip/address.hpp>

#include "core/base/bytes.hpp"
#include "core/base/text.hpp"

namespace dewline::api {

namespace ip = boost::asio::ip;

std::optional<IpAddress> parse_ip_address(std::string_view text) {
  // Asio would take any text after a `%` as the name of an interface.
  if (text.find('%') != std::string_view::npos) return std::nullopt;
  boost::system::error_code error;
  const ip::address address = ip::make_address(std::string{text}, error);
  if (error) return std::nullopt;
  return address.is_v4() ? ip::make_address_v6(ip::v4_mapped, address.to_v4()) : address.to_v6();
}

Result<IpNetwork> parse_ip_network(std::string_view text) {
  const std::size_t slash = text.find('/');
  const auto address = parse_ip_address(text.substr(0, slash));
  const int width = text.find(':') == std::string_view::npos ? 32 : 128;
  const std::int64_t bits =
      slash == std::string_view::npos ? width : parse_integer(text.substr(slash + 1)).value_or(-1);
  if (address && bits >= 0 && bits <= width) return IpNetwork{*address, static_cast<std::uint16_t>(128 - width + bits)};
  return invalid("Each must be an address or a network, such as 127.0.0.1 or 10.0.0.0/8, not {}.", quote(text));
}

bool contains(const IpNetwork& network, const IpAddress& address) {
  return IpNetwork{address, network.prefix_length()}.network() == network.network();
}

std::string client_network_of(const std::string& address) {
  const auto parsed = parse_ip_address(address);
  if (!parsed) return address;
  const auto bytes = parsed->to_bytes();
  return to_hex(parsed->is_v4_mapped() ? ByteView{bytes}.last(4) : ByteView{bytes}.first(8));
}

bool is_loopback_host(std::string_view host) {
  if (const std::size_t colon = host.rfind(':'); colon != std::string_view::npos && !host.ends_with(']')) {
    if (!std::ranges::all_of(host.substr(colon + 1), is_digit)) return false;
    host = host.substr(0, colon);
  }
  if (host.starts_with('[') && host.ends_with(']')) {
    return parse_ip_address(host.substr(1, host.size() - 2)) == IpAddress::loopback();
  }
  boost::system::error_code error;  // leaves the address 0.0.0.0
  return to_lower(host) == "localhost" || ip::make_address_v4(std::string{host}, error).is_loopback();
}

}  // namespace dewline::api
