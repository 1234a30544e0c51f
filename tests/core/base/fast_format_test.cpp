#include "core/base/fast_format.hpp"

#include <catch2/catch.hpp>

#include "core/base/text.hpp"
#include "tests/property.hpp"

namespace dewline {
namespace {

TEST_CASE("fast rounding gives the same text as the plain way") {
  test::check_property(
      [] {
        const double number =
            *rc::gen::resize(100, rc::gen::arbitrary<int>()) * *rc::gen::element(1e-12, 5e-4, 1e-7, 5e-7, 1.0, 1e9);
        const int decimals = *rc::gen::resize(100, rc::gen::inRange(0, 9));
        std::string text;
        append_rounded(text, number, decimals);
        RC_ASSERT(text == format_number(round_to(number, decimals)));
      },
      3000);
}

TEST_CASE("every half step rounds as it does the plain way") {
  const int decimals = GENERATE(0, 1, 2, 3);
  std::string text;
  std::string expected;
  for (const double start : {-1.0, 9.0, 99.0, 998.0, 999.0}) {
    for (int half_steps = 0; half_steps <= 4000; ++half_steps) {
      append_rounded(text, start + half_steps / 2000.0, decimals);
      expected += format_number(round_to(start + half_steps / 2000.0, decimals));
    }
  }
  CHECK((text == expected));
}

TEST_CASE("a fast time is the same text as the plain one") {
  const auto offset = GENERATE(Seconds{0}, Seconds{3600}, Seconds{-12'600}, Seconds{3208});
  for (Time time = earliest_time + std::chrono::days{1}; time < latest_time; time += Seconds{987'654'321}) {
    std::string text;
    append_rfc3339(text, time, offset);
    REQUIRE(text == format_rfc3339(time, offset));
  }
}

TEST_CASE("fast formatting appends, with an offset and a decimal comma") {
  std::string text = "[";
  append_rfc3339(text, from_unix(0), std::chrono::minutes{-210});
  append_rounded(text, -0.0504, 3, ',');
  CHECK(text == "[1969-12-31T20:30:00-03:30-0,05");
}

}  // namespace
}  // namespace dewline
