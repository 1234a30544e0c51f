#include "core/alert/mail.hpp"

#include <catch2/catch.hpp>

namespace dewline::alert {
namespace {

TEST_CASE("none of a mail's text becomes a header") {
  const Time date = std::chrono::sys_days{std::chrono::year{2025} / 1 / 1};
  CHECK(headers_of({{"a@example.org"}, "Report\r\nBcc: b@example.org"}, "d@example.org", "id", date) ==
        std::vector<std::string>{"From: Dewline <d@example.org>", "To: a@example.org",
                                 "Subject: Report  Bcc: b@example.org", "Date: Wed, 01 Jan 2025 00:00:00 +0000",
                                 "Message-ID: <id@example.org>", "Auto-Submitted: auto-generated"});
  CHECK(headers_of({{"a@example.org"}, "Dépôt"}, "d@example.org", "id", date).at(2) ==
        "Subject: =?UTF-8?B?RMOpcMO0dA==?=");
  CHECK(quoted_printable("Here. \n=é") == "Here.=20\r\n=3D=C3=A9\r\n");
}

}  // namespace
}  // namespace dewline::alert
