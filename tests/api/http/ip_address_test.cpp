#include "api/http/ip_address.hpp"

#include <catch2/catch.hpp>

namespace dewline::api {
namespace {

bool has(std::string_view network, std::string_view address) {
  return contains(parse_ip_network(network).value(), parse_ip_address(address).value());
}

TEST_CASE("a network holds the addresses with its prefix, in either spelling of IPv4") {
  CHECK(has("10.1.2.3/9", "10.127.255.255"));
  CHECK_FALSE(has("10.1.2.3/9", "10.128.0.0"));
  CHECK(has("10.0.0.5", "::ffff:10.0.0.5"));
  CHECK_FALSE(has("10.0.0.5", "10.0.0.4"));
  CHECK(has("2001:db8::/32", "2001:db8:ffff::1"));
  CHECK_FALSE(has("0.0.0.0/0", "::1"));
  CHECK(has("::/0", "2001:db8::1"));
  for (const char* wrong : {"10.0.0.0/33", "::/129", "10.0.0.0/", "10.0.0", "::1%anything", ""})
    CHECK_FALSE(parse_ip_network(wrong));
}

TEST_CASE("only the machine's own names and addresses are loopback") {
  for (const char* host : {"localhost", "LocalHost:8080", "127.8.9.1:80", "[::1]", "[::1]:8080"})
    CHECK(is_loopback_host(host));
  for (const char* host : {"", "0.0.0.0", "[::]", "127.0.0.1.example", "127.0.0.999", "localhost:x", "[127.0.0.1]"}) {
    CHECK_FALSE(is_loopback_host(host));
  }
}

}  // namespace
}  // namespace dewline::api
