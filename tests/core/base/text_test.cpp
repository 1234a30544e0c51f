#include "core/base/text.hpp"

#include "core/base/bytes.hpp"
#include "core/sensor/sensor_id.hpp"
#include "tests/property.hpp"

namespace dewline {

TEST_CASE("a number must be the whole text, and finite") {
  CHECK(parse_number("+1.5") == 1.5);
  for (const auto* text : {"", "1,5", "1.5 ", "inf", "nan", "1e999", "+-1"}) CHECK_FALSE(parse_number(text));
  CHECK(format_number(100000) == "100000");
  CHECK(format_number(round_to(-0.0004, 3)) == "0");
}

TEST_CASE("printable text is one line of UTF-8, cut between characters") {
  CHECK(printable("a\r\nb\xFF\xED\xA0\x80") == "a  b\uFFFD\uFFFD\uFFFD\uFFFD");
  CHECK(printable("Dépôt", 2) == "D");
}

TEST_CASE("hex and base64 decode, and refuse what is neither") {
  const Bytes bytes{0x01, 0xAB};
  CHECK(parse_hex("01:ab") == bytes);
  CHECK(parse_base64("Aas=") == bytes);
  CHECK(parse_base64("Aas") == bytes);
  CHECK(parse_base64("") == Bytes{});
  CHECK_FALSE(parse_hex("01a"));
  CHECK_FALSE(parse_hex("01zz"));
  CHECK_FALSE(parse_base64("A!s="));
}

TEST_CASE("a sensor's id has one spelling") {
  CHECK(parse_sensor_id("a8:40:41:00:01:81:c0:de") == "A84041000181C0DE");
  CHECK(parse_sensor_id("a8-40-41-00-01-81-c0-de") == "A84041000181C0DE");
  CHECK(parse_sensor_id("Room-1") == "room-1");
  CHECK_THAT(parse_sensor_id("Room 1").error().message, Catch::Contains("such as \"room-1\""));
  CHECK_FALSE(parse_sensor_id(".."));
}

TEST_CASE("any name has a slug that is an id") {
  CHECK(slug_for("Dépôt 1 (north)") == "depot-1-north");
  CHECK(slug_for("Зал 1") != slug_for("Склад 1"));
  test::check_property(
      [](const std::string& name) { RC_ASSERT(parse_sensor_id(slug_for(name)).value() == slug_for(name)); });
}

}  // namespace dewline
