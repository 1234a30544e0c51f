#include "core/base/text.hpp"
#include "core/json/value.hpp"
#include "core/json/writer.hpp"
#include "tests/property.hpp"

namespace dewline::json {

TEST_CASE("lookups chain through what is missing") {
  const auto document = Document::parse(R"({"a":{"b/c":[1,2.0,2.5]},"n":null})");
  const Value root = document->root();
  CHECK(root.at_pointer("/a/b~1c/1").integer() == 2);
  CHECK_FALSE(root.at_pointer("/a/b~1c/2").integer());
  CHECK_FALSE(root.at_pointer("/a~").exists());
  CHECK_FALSE(root["x"]["y"].exists());
  CHECK(root["n"].exists());
  CHECK_FALSE(root["n"].has_value());
}

TEST_CASE("a refusal says where the text stops being JSON") {
  CHECK_THAT(Document::parse("{\n  \"a\": x}").error().message, Catch::Contains("line 2, column 8"));
  CHECK_THAT(Document::parse("{\"a\": 1").error().message, Catch::Contains("ends too early"));
}

TEST_CASE("nesting is limited") {
  const auto nested = [](std::size_t depth) { return std::string(depth, '[') + '1' + std::string(depth, ']'); };
  CHECK(Document::parse(nested(max_depth)));
  CHECK_THAT(Document::parse(nested(max_depth + 1)).error().message, Catch::Contains("nested"));
}

TEST_CASE("the writer nests, rounds, and writes what is unknown as null") {
  const std::string text = object_text([](Writer& out) {
    out.field("t", Rounded{9.27281, 3}).field("none", std::optional<int>{}).field("nan", std::nan(""));
    out.key("list").objects(std::vector{1, 2}, [&](int n) { out.field("odd", n == 1); });
  });
  CHECK(text == R"({"t":9.273,"none":null,"nan":null,"list":[{"odd":true},{"odd":false}]})");
}

TEST_CASE("any bytes are written as a valid string") {
  test::check_property([](const std::string& text) {
    const auto document = Document::parse(object_text([&](Writer& out) { out.field("text", text); }));
    RC_ASSERT(document.has_value());
    const std::string read_back{*document->root()["text"].string()};
    if (is_utf8(text)) {
      RC_ASSERT(read_back == text);
    } else {
      RC_ASSERT(read_back.find("\uFFFD") != std::string::npos);
    }
  });
}

}  // namespace dewline::json
