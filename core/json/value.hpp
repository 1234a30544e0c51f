// simdjson, for what comes by the thousand: network servers' messages, their decoded objects, and the state of alerts.
// All other JSON goes through json.hpp. The wrapper keeps simdjson's large header out of other files.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/result.hpp"

namespace dewline::json {

inline constexpr std::size_t max_depth = 32;

struct Member;

// A view of a part of a Document, valid while that lives. Looking up what is not there gives a missing Value,
// so lookups can be chained.
class Value {
 public:
  enum class Type { missing, null, boolean, number, string, array, object };

  Value() = default;

  Type type() const;
  bool exists() const { return exists_; }
  bool has_value() const { return exists_ && type() != Type::null; }
  bool is_object() const { return type() == Type::object; }
  bool is_array() const { return type() == Type::array; }

  Value operator[](std::string_view key) const;
  Value at_pointer(std::string_view pointer) const;  // RFC 6901

  // Each is empty for a value of another type. A whole number may be written 5.0.
  std::optional<bool> boolean() const;
  std::optional<double> number() const;
  std::optional<std::int64_t> integer() const;
  std::optional<std::string_view> string() const;
  std::vector<Value> items() const;
  std::vector<Member> members() const;

  std::string dump() const;  // minified

 private:
  friend struct ElementAccess;
  std::array<std::uintptr_t, 2> element_{};  // the bytes of a simdjson::dom::element
  bool exists_ = false;
};

struct Member {
  std::string_view key;
  Value value;
};

class Document {
 public:
  // Skips a byte order mark. An error says where the text stops being JSON.
  static Result<Document> parse(std::string_view text);

  Document(Document&& other) noexcept;
  Document& operator=(Document&& other) noexcept;
  ~Document();

  Value root() const;

 private:
  struct Tape;
  explicit Document(std::unique_ptr<Tape> tape);
  std::unique_ptr<Tape> tape_;
};

}  // namespace dewline::json
