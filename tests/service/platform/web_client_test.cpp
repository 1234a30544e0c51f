// Only the pure checks: nothing here opens a socket. Requests are tested through their users, in tests/e2e.
#include "service/platform/web_client.hpp"

#include <catch2/catch.hpp>

using namespace dewline::service;

TEST_CASE("link-local and metadata addresses are forbidden, however they are written") {
  for (const char* host : {"169.254.169.254", "169.254.0.1", "2852039166", "0xa9.0xfe.0.1", "100.100.100.200",
                           "168.63.129.16", "192.0.0.192", "fe80::1", "[febf::1]", "[fe80::1%25eth0]", "fd00:ec2::254",
                           "fd20:ce::254", "::ffff:169.254.169.254", "64:ff9b::a9fe:a9fe"}) {
    CAPTURE(host);
    CHECK(web::is_forbidden_host(host));
  }
  for (const char* host : {"127.0.0.1", "10.0.0.7", "192.168.1.1", "169.253.255.255", "169.255.0.0", "100.100.100.201",
                           "::1", "fec0::1", "fd00::1", "::ffff:10.0.0.7", "example.org", ""}) {
    CAPTURE(host);
    CHECK_FALSE(web::is_forbidden_host(host));
  }
}

TEST_CASE("a URL is checked, and a refusal repeats none of its secrets") {
  for (const char* url : {"https://example.org/a?b=c", "HTTP://user:word@10.0.0.7:8080", "http://[::1]:1/"}) {
    CAPTURE(url);
    CHECK(web::check_url(url));
  }
  for (const char* url :
       {"", "example.org/SECRET", "file:///SECRET", "ftp://example.org/SECRET", "https://",
        "https://example.org:99999/SECRET", "https://example.org/SECRET\r\nHost: x", "https://example.org/a SECRET",
        "http://a:SECRET@169.254.169.254/", "http://[fe80::1]/SECRET"}) {
    CAPTURE(url);
    const auto checked = web::check_url(url);
    REQUIRE_FALSE(checked);
    CHECK_THAT(checked.error().message, !Catch::Contains("secret", Catch::CaseSensitive::No));
  }
}

TEST_CASE("percent-encoding leaves only unreserved characters") {
  CHECK(web::percent_encode("aZ9-_.~ +/=&\xC3\xA4") == "aZ9-_.~%20%2B%2F%3D%26%C3%A4");
  CHECK(web::percent_encode(std::string_view{"rest"}.substr(0, 0)).empty());
}
