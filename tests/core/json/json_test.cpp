#include "core/json/json.hpp"
#include "core/base/text.hpp"
#include "core/json/object_reader.hpp"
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

TEST_CASE("a request's JSON is refused by the place of its fault, and no value is quoted") {
  CHECK(parse("{\n  \"key\": secret}").error().message == "This is not valid JSON: look at line 2, column 10.");
  CHECK(parse(R"([{}, {"a": {"b": 1, "b": 2}}])").error().message == "[1].a.b: It is given more than once.");
  CHECK_THAT(parse("\"\xE4\"").error().message, Catch::Contains("UTF-8"));
  CHECK_THAT(parse(std::string(33, '[') + std::string(33, ']')).error().message, Catch::Contains("nested"));
  CHECK(parse("\xEF\xBB\xBF[1]").value() == Json::array({1}));
  CHECK_FALSE(parse("\xEF\xBB\xBF\xEF\xBB\xBF[1]"));
  CHECK_FALSE(parse(std::string_view{"[1]\0[2]", 7}));
}

TEST_CASE("whole numbers are written with no fraction, and what is unknown as null") {
  CHECK(dump({20.0, Rounded{19.996, 2}, 0.5, std::nan(""), std::optional<int>{}}) == "[20,20,0.5,null,null]");
}

TEST_CASE("the items of a long array are visited in order, whatever they are") {
  Json seen = Json::array();
  const auto keep = [&](const Json& item) { seen.push_back(item); };
  const std::string text = R"([{"a":[1,{"b":2}]},[3],4,null])";
  CHECK(for_each_item(text, keep).value());
  CHECK(dump(seen) == text);
  CHECK_FALSE(for_each_item(R"({"a":{}})", keep).value());
  CHECK_FALSE(for_each_item("[{},", keep));
  CHECK(seen.size() == 4);
}

TEST_CASE("a patch tells a member that is absent from one that is null") {
  const Json body = parse(R"({"note": null, "count": 5.0, "nmae": "x"})").value();
  ObjectReader reader{body};
  CHECK_FALSE(reader.patch("name", reader.text("name")).is_given);
  CHECK(reader.patch("note", reader.text("note")).is_given);
  CHECK(reader.integer("count") == 5);
  CHECK_THROWS_WITH(reader.finish(), Catch::StartsWith("nmae is not a known field"));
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
