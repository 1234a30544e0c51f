#include "core/base/fast_format.hpp"

#include <array>
#include <catch2/catch.hpp>

#include "core/base/text.hpp"
#include "tests/property.hpp"

namespace dewline {
namespace {

std::string rounded(double number, int decimals, char decimal_mark = '.') {
  std::array<char, max_formatted_bytes> text{};
  return {text.data(), format_rounded_to(text.data(), number, decimals, decimal_mark)};
}

std::string rfc3339(Time time, Seconds utc_offset) {
  std::array<char, max_formatted_bytes> text{};
  return {text.data(), format_rfc3339_to(text.data(), time, utc_offset)};
}

TEST_CASE("fast rounding gives the same text as the plain way") {
  test::check_property(
      [] {
        const double number =
            *rc::gen::resize(100, rc::gen::arbitrary<int>()) * *rc::gen::element(1e-12, 5e-4, 1e-7, 5e-7, 1.0, 1e9);
        const int decimals = *rc::gen::resize(100, rc::gen::inRange(0, 9));
        RC_ASSERT(rounded(number, decimals) == format_number(round_to(number, decimals)));
      },
      3000);
}

TEST_CASE("every half step rounds as it does the plain way") {
  const int decimals = GENERATE(0, 1, 2, 3);
  std::string text;
  std::string expected;
  for (const double start : {-1.0, 9.0, 99.0, 998.0, 999.0}) {
    for (int half_steps = 0; half_steps <= 4000; ++half_steps) {
      text += rounded(start + half_steps / 2000.0, decimals);
      expected += format_number(round_to(start + half_steps / 2000.0, decimals));
    }
  }
  CHECK((text == expected));
}

TEST_CASE("the date library reads back a time of any year") {
  const auto offset = GENERATE(Seconds{0}, Seconds{3600}, Seconds{-12'600}, Seconds{3208});
  for (Time time = earliest_time + std::chrono::days{1}; time < latest_time; time += Seconds{987'654'321}) {
    REQUIRE(parse_rfc3339(rfc3339(time, offset)) == time);
  }
}

TEST_CASE("fast formatting takes an offset and a decimal comma") {
  CHECK(rfc3339(from_unix(0), std::chrono::minutes{-210}) == "1969-12-31T20:30:00-03:30");
  CHECK(rounded(-0.0504, 3, ',') == "-0,05");
  CHECK(rounded(1e9 + 0.5, 1, ',') == "1000000000,5");
}

}  // namespace
}  // namespace dewline
