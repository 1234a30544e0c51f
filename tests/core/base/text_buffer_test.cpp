#include "core/base/text_buffer.hpp"

#include <catch2/catch.hpp>

#include "core/base/text.hpp"
#include "tests/property.hpp"

namespace dewline {
namespace {

TEST_CASE("quick rounding gives the same text as the plain way") {
  test::check_property(
      [] {
        const double number =
            *rc::gen::resize(100, rc::gen::arbitrary<int>()) * *rc::gen::element(1e-12, 5e-4, 1e-7, 5e-7, 1.0, 1e9);
        const int decimals = *rc::gen::resize(100, rc::gen::inRange(0, 9));
        TextBuffer text;
        text.add_rounded(number, decimals);
        RC_ASSERT(text.take() == format_number(round_to(number, decimals)));
      },
      3000);
}

TEST_CASE("every half step rounds as it does the plain way") {
  const int decimals = GENERATE(0, 1, 2, 3);
  TextBuffer text;
  std::string expected;
  for (const double start : {-1.0, 9.0, 99.0, 998.0, 999.0}) {
    for (int half_steps = 0; half_steps <= 4000; ++half_steps) {
      text.add_rounded(start + half_steps / 2000.0, decimals);
      expected += format_number(round_to(start + half_steps / 2000.0, decimals));
    }
  }
  CHECK((text.take() == expected));
}

TEST_CASE("a text buffer keeps all its parts as it grows") {
  TextBuffer text;
  std::string expected;
  for (int line = 0; line < 2000; ++line) {
    text.add_time(from_unix(0), std::chrono::minutes{-210});
    text.add(';');
    text.add_rounded(-0.0504, 3, ',');
    text.add("\r\n");
    expected += "1969-12-31T20:30:00-03:30;-0,05\r\n";
  }
  CHECK(text.take() == expected);
  CHECK(text.take().empty());
}

}  // namespace
}  // namespace dewline
