// For long series only: writes JSON straight into a string, since a tree of a year of readings would be slow and large.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "core/base/time.hpp"
#include "core/json/rounded.hpp"

namespace dewline::json {

class Writer {
 public:
  void value(std::nullptr_t) { raw("null"); }
  void value(std::same_as<bool> auto flag) { raw(flag ? "true" : "false"); }
  template <std::integral Integer>
    requires(!std::same_as<Integer, bool>)
  void value(Integer number) {
    raw(std::to_string(number));
  }
  void value(double number);  // null for infinity and NaN
  void value(Rounded number);
  void value(std::string_view text);  // bytes that are not UTF-8 become U+FFFD
  void value(const char* text) { value(std::string_view{text}); }
  void value(Time time);
  void value(Seconds span) { value(span.count()); }
  template <class T>
  void value(const std::optional<T>& maybe) {
    maybe ? value(*maybe) : value(nullptr);
  }

  // The next value belongs to this key.
  Writer& key(std::string_view name);

  template <class T>
  Writer& field(std::string_view name, const T& content) {
    key(name).value(content);
    return *this;
  }

  // `write_fields()` writes the content of the object.
  template <class WriteFields>
  void object(WriteFields&& write_fields) {
    open('{');
    std::forward<WriteFields>(write_fields)();
    close('}');
  }

  // `write_items()` writes the content of the array.
  template <class WriteItems>
  void array(WriteItems&& write_items) {
    open('[');
    std::forward<WriteItems>(write_items)();
    close(']');
  }

  // An array with one object for each item, whose content `write_fields(item)` writes.
  template <class Items, class WriteFields>
  void objects(const Items& items, WriteFields write_fields) {
    array([&] {
      for (const auto& item : items) object([&] { write_fields(item); });
    });
  }

  std::string take() { return std::exchange(text_, {}); }

 private:
  void raw(std::string_view json);
  void begin_value() {
    if (std::exchange(needs_comma_, true)) text_ += ',';
  }
  void open(char bracket) {
    begin_value();
    text_ += bracket;
    needs_comma_ = false;
  }
  void close(char bracket) {
    text_ += bracket;
    needs_comma_ = true;
  }

  std::string text_;
  bool needs_comma_ = false;
};

// The text of one object, whose content `write_fields(Writer&)` writes.
template <class WriteFields>
std::string object_text(WriteFields write_fields) {
  Writer writer;
  writer.object([&] { write_fields(writer); });
  return writer.take();
}

}  // namespace dewline::json
