#include "core/logger/line_reader.hpp"

#include <catch2/catch.hpp>

namespace dewline::logger {
namespace {

// "encoding: line|line|"
std::string lines_of(std::string_view content) {
  const MemorySource source{content};
  LineReader reader{source};
  std::string lines;
  for (std::string line; reader.next(line).value();) lines += line + '|';
  return fmt::format("{}: {}", reader.encoding(), lines);
}

std::string bytes_of_utf16(std::u16string_view text, bool is_big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    const auto high = static_cast<char>(unit >> 8);
    const auto low = static_cast<char>(unit & 0xFF);
    bytes += is_big_endian ? std::string{high, low} : std::string{low, high};
  }
  return bytes;
}

TEST_CASE("one letter or sign is enough to tell UTF-8 from Windows-1252") {
  CHECK(lines_of("Temperatur Küche") == "UTF-8: Temperatur Küche|");
  CHECK(lines_of("Temperatur K\374che") == "Windows-1252: Temperatur Küche|");
  CHECK(lines_of("Temp \260C") == "Windows-1252: Temp °C|");
  CHECK(lines_of("Temp \272C") == "Windows-1252: Temp ºC|");
  CHECK(lines_of("UV \265W/lm") == "Windows-1252: UV µW/lm|");
}

TEST_CASE("a file may mix encodings, and hold stray bytes") {
  CHECK(lines_of("Dépôt\r\nD\351p\364t\ra\201b\n") == "Windows-1252: Dépôt|Dépôt|a\uFFFDb|");
  const std::string ascii(200'000, '\n');
  CHECK_THAT(lines_of(ascii + "S\374d"), Catch::StartsWith("Windows-1252") && Catch::EndsWith("|Süd|"));
}

TEST_CASE("UTF-16 reads with or without a byte order mark, across blocks and past broken characters") {
  const bool is_big_endian = GENERATE(false, true);
  const std::u16string mark = GENERATE(u"", u"\uFEFF");
  const auto read = [&](const std::u16string& text) { return lines_of(bytes_of_utf16(mark + text, is_big_endian)); };

  CHECK(read(u"Time\r\nSüd") == "UTF-16: Time|Süd|");
  CHECK(read(u"cut\xD83D;stray\xDE00;end\xD83D") == "UTF-16: cut;stray\uFFFD;end|");
  const std::u16string up_to_last_unit_of_block(32'767 - mark.size(), u'\n');
  CHECK_THAT(read(up_to_last_unit_of_block + u"😀"), Catch::EndsWith("|😀|"));
}

}  // namespace
}  // namespace dewline::logger
