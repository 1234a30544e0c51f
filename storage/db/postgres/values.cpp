#include "storage/db/postgres/values.hpp"

#include <bit>
#include <cmath>

#include "core/base/text.hpp"

namespace dewline::storage::postgres {
namespace {

constexpr Oid bytea_type = 17;
constexpr Oid int8_type = 20;
constexpr Oid text_type = 25;
constexpr Oid float8_type = 701;
constexpr Oid numeric_type = 1700;

std::string to_big_endian(std::int64_t number, int bits = 64) {
  std::string bytes;
  for (int shift = bits - 8; shift >= 0; shift -= 8) bytes += static_cast<char>(number >> shift);
  return bytes;
}

std::int64_t from_big_endian(std::string_view bytes) {
  std::uint64_t number = !bytes.empty() && static_cast<std::uint8_t>(bytes.front()) >= 0x80 ? UINT64_MAX : 0;
  for (const char byte : bytes) number = number << 8 | static_cast<std::uint8_t>(byte);
  return static_cast<std::int64_t>(number);
}

// What sum() and avg() give. Its words are the number of digits, the first one's weight, the sign, the scale, and then
// the digits in base 10,000.
long double from_numeric(std::string_view bytes) {
  if (bytes.empty()) return 0;
  const auto word = [bytes](std::int64_t index) { return from_big_endian(bytes.substr(2 * index, 2)); };
  long double number = 0;
  for (std::int64_t digit = 0; digit < word(0); ++digit) number += word(4 + digit) * std::pow(1e4L, word(1) - digit);
  return word(2) == 0 ? number : -number;
}

// PostgreSQL refuses text with a NUL or with bytes that are not UTF-8, and an uplink must not be lost for a stray byte
// in a name. Each such byte is stored as U+10FF00 plus its value, a private-use range, and so is each byte of a
// character that is itself in that range.
constexpr std::string_view escape_start = "\xF4\x8F";

bool starts_with_escape(std::string_view text) {
  return text.size() >= 4 && text.starts_with(escape_start) && static_cast<std::uint8_t>(text[2]) >= 0xBC;
}

std::string escape(std::string_view text) {
  std::string escaped;
  escaped.reserve(text.size());
  while (!text.empty()) {
    const auto byte = static_cast<std::uint8_t>(text.front());
    const std::size_t size = byte == 0 || starts_with_escape(text) ? 0 : utf8_character_size(text);
    if (size > 0) {
      escaped += text.substr(0, size);
    } else {
      escaped.append(escape_start).append({static_cast<char>(0xBC | byte >> 6), static_cast<char>(0x80 | (byte & 63))});
    }
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return escaped;
}

std::string unescape(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const bool is_escape = starts_with_escape(text);
    plain += is_escape ? static_cast<char>((text[2] & 3) << 6 | (text[3] & 63)) : text.front();
    text.remove_prefix(is_escape ? 4 : 1);
  }
  return plain;
}

struct Encoder {
  std::string operator()(std::nullptr_t) const { return {}; }
  std::string operator()(std::int64_t number) const { return to_big_endian(number); }
  std::string operator()(double number) const { return to_big_endian(std::bit_cast<std::int64_t>(number)); }
  std::string operator()(std::string_view text) const { return escape(text); }
  std::string operator()(ByteView bytes) const { return {bytes.begin(), bytes.end()}; }
};

}  // namespace

// NaN is NULL, as in SQLite.
Oid type_of(const Parameter& parameter) {
  constexpr std::array<Oid, std::variant_size_v<Parameter>> types{unknown_type, int8_type, float8_type, text_type,
                                                                  bytea_type};
  const double* number = std::get_if<double>(&parameter);
  return number != nullptr && std::isnan(*number) ? unknown_type : types.at(parameter.index());
}

Oid array_type_of(Oid element_type) {
  switch (element_type) {
    case bytea_type: return 1001;
    case int8_type: return 1016;
    case text_type: return 1009;
    case float8_type: return 1022;
    default: throw std::logic_error{"A parameter's type has no array"};
  }
}

Value encode(const Parameter& parameter) {
  return type_of(parameter) == unknown_type ? Value{} : std::visit(Encoder{}, parameter);
}

// The header is the number of dimensions, whether there may be NULLs, the type, the length and the first index.
Value encode_array(Oid element_type, std::span<const Value> elements) {
  std::string bytes;
  for (const std::int64_t word : std::array<std::int64_t, 5>{1, 1, element_type, std::ssize(elements), 1})
    bytes += to_big_endian(word, 32);
  for (const Value& element : elements) {
    bytes += to_big_endian(element ? std::ssize(*element) : -1, 32);
    if (element) bytes += *element;
  }
  return bytes;
}

std::int64_t AnswerRow::integer(int column) const {
  const Oid type = PQftype(answer_.get(), column);
  if (type == numeric_type) return static_cast<std::int64_t>(from_numeric(raw(column)));
  const std::int64_t bits = from_big_endian(raw(column));
  return type == float8_type ? static_cast<std::int64_t>(std::bit_cast<double>(bits)) : bits;
}

double AnswerRow::real(int column) const {
  const Oid type = PQftype(answer_.get(), column);
  if (type == numeric_type) return static_cast<double>(from_numeric(raw(column)));
  const std::int64_t bits = from_big_endian(raw(column));
  return type == float8_type ? std::bit_cast<double>(bits) : static_cast<double>(bits);
}

std::string_view AnswerRow::bytes(int column) const {
  const std::string_view content = raw(column);
  if (PQftype(answer_.get(), column) == bytea_type || content.find(escape_start) == std::string_view::npos)
    return content;
  return unescaped_ = unescape(content);
}

std::string_view AnswerRow::raw(int column) const {
  return {PQgetvalue(answer_.get(), row_, column), static_cast<std::size_t>(PQgetlength(answer_.get(), row_, column))};
}

}  // namespace dewline::storage::postgres
