#pragma once

#include <iconv.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace dewline::logger {

enum class Encoding : std::uint8_t { windows_1252, utf16_le, utf16_be };

// Converts text to UTF-8 with iconv, piece by piece.
class Decoder {
 public:
  explicit Decoder(Encoding encoding);
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder();

  // A character may span two pieces. One that is invalid becomes U+FFFD, and one that was cut short is dropped.
  std::string decode(std::string_view piece);

 private:
  iconv_t converter_;
  Encoding encoding_;
  std::string pending_;  // the bytes that are not converted yet
};

}  // namespace dewline::logger
