#include "core/logger/decoder.hpp"

#include <array>
#include <cerrno>
#include <system_error>

namespace dewline::logger {
namespace {

constexpr std::array iconv_names{"WINDOWS-1252", "UTF-16LE", "UTF-16BE"};  // in the order of Encoding

// The first half of a UTF-16 pair, which is left alone when a name is cut in the middle of an emoji.
bool is_high_surrogate(std::string_view unit, Encoding encoding) {
  return ((encoding == Encoding::utf16_le ? unit.back() : unit.front()) & 0xFC) == 0xD8;
}

}  // namespace

Decoder::Decoder(Encoding encoding)
    : converter_(iconv_open("UTF-8", iconv_names.at(static_cast<std::size_t>(encoding)))), encoding_(encoding) {
  if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
    throw std::system_error{errno, std::generic_category(), "Opening an iconv converter"};
  }
}

Decoder::~Decoder() { iconv_close(converter_); }

std::string Decoder::decode(std::string_view piece) {
  const std::size_t unit_bytes = encoding_ == Encoding::windows_1252 ? 1 : 2;
  pending_ += piece;
  std::string text(3 * pending_.size(), '\0');  // no input byte gives more than three of UTF-8
  char* in = pending_.data();
  char* out = text.data();
  std::size_t in_left = pending_.size();
  std::size_t out_left = text.size();
  while (iconv(converter_, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) && errno == EILSEQ) {
    const std::string_view replacement = is_high_surrogate({in, unit_bytes}, encoding_) ? "" : "\uFFFD";
    in += unit_bytes;
    in_left -= unit_bytes;
    out += replacement.copy(out, replacement.size());
    out_left -= replacement.size();
  }
  pending_.erase(0, pending_.size() - in_left);
  text.resize(text.size() - out_left);
  return text;
}

}  // namespace dewline::logger
