#include "core/json/value.hpp"

#include <simdjson.h>

#include <bit>
#include <cmath>

#include "core/json/json.hpp"

namespace dewline::json {

namespace dom = simdjson::dom;

struct ElementAccess {
  static Value wrap(dom::element element) {
    Value value;
    value.element_ = std::bit_cast<decltype(value.element_)>(element);
    value.exists_ = true;
    return value;
  }

  static Value wrap(simdjson::simdjson_result<dom::element> found) {
    return found.error() == simdjson::SUCCESS ? wrap(found.value_unsafe()) : Value{};
  }

  static dom::element unwrap(const Value& value) { return std::bit_cast<dom::element>(value.element_); }

  template <class T>
  static std::optional<T> as(const Value& value) {
    T result{};
    if (!value.exists_ || unwrap(value).get(result) != simdjson::SUCCESS) return std::nullopt;
    return result;
  }
};

Value::Type Value::type() const {
  if (!exists_) return Type::missing;
  switch (ElementAccess::unwrap(*this).type()) {
    case dom::element_type::NULL_VALUE: return Type::null;
    case dom::element_type::BOOL: return Type::boolean;
    case dom::element_type::STRING: return Type::string;
    case dom::element_type::ARRAY: return Type::array;
    case dom::element_type::OBJECT: return Type::object;
    default: return Type::number;
  }
}

Value Value::operator[](std::string_view key) const {
  return exists_ ? ElementAccess::wrap(ElementAccess::unwrap(*this).at_key(key)) : Value{};
}

Value Value::at_pointer(std::string_view pointer) const {
  // Step by step, because simdjson 3.0 reads past a pointer that ends in `~`.
  Value value = *this;
  while (!pointer.empty()) {
    if (!value.exists_ || !pointer.starts_with('/')) return {};
    const std::string_view step = pointer.substr(0, pointer.find('/', 1));
    if (step.ends_with('~')) return {};
    value = ElementAccess::wrap(ElementAccess::unwrap(value).at_pointer(step));
    pointer.remove_prefix(step.size());
  }
  return value;
}

std::optional<bool> Value::boolean() const { return ElementAccess::as<bool>(*this); }
std::optional<double> Value::number() const { return ElementAccess::as<double>(*this); }
std::optional<std::string_view> Value::string() const { return ElementAccess::as<std::string_view>(*this); }

std::optional<std::int64_t> Value::integer() const {
  if (const auto exact = ElementAccess::as<std::int64_t>(*this)) return exact;
  const auto real = number();
  if (!real || std::abs(*real) > 0x1p53 || *real != std::floor(*real)) return std::nullopt;
  return static_cast<std::int64_t>(*real);
}

std::vector<Value> Value::items() const {
  std::vector<Value> items;
  if (const auto array = ElementAccess::as<dom::array>(*this)) {
    for (const dom::element item : *array) items.push_back(ElementAccess::wrap(item));
  }
  return items;
}

std::vector<Member> Value::members() const {
  std::vector<Member> members;
  if (const auto object = ElementAccess::as<dom::object>(*this)) {
    for (const auto [key, value] : *object) members.push_back({key, ElementAccess::wrap(value)});
  }
  return members;
}

std::string Value::dump() const { return exists_ ? simdjson::minify(ElementAccess::unwrap(*this)) : "null"; }

struct Document::Tape {
  dom::document document;
};

Document::Document(std::unique_ptr<Tape> tape) : tape_(std::move(tape)) {}
Document::Document(Document&& other) noexcept = default;
Document& Document::operator=(Document&& other) noexcept = default;
Document::~Document() = default;

Value Document::root() const { return ElementAccess::wrap(tape_->document.root()); }

Result<Document> Document::parse(std::string_view text) {
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  if (text.empty()) return invalid("Expected JSON, but got nothing.");
  auto tape = std::make_unique<Tape>();
  // Each thread keeps the working memory for small texts, such as uplinks.
  constexpr std::size_t small_bytes = 16384;
  thread_local dom::parser kept_parser;
  dom::parser own_parser;
  dom::parser& parser = text.size() <= small_bytes ? kept_parser : own_parser;
  auto error = simdjson::SUCCESS;
  if (parser.capacity() < text.size()) error = parser.allocate(std::max(text.size(), small_bytes), max_depth + 1);
  if (error == simdjson::SUCCESS) error = parser.parse_into_document(tape->document, text.data(), text.size()).error();
  switch (error) {
    case simdjson::SUCCESS: return Document{std::move(tape)};
    case simdjson::MEMALLOC: throw std::bad_alloc{};
    case simdjson::DEPTH_ERROR: return invalid("The JSON is nested more than {} levels deep.", max_depth);
    case simdjson::UTF8_ERROR: return invalid("The JSON is not valid UTF-8. Save or send it in that encoding.");
    default: break;
  }
  // simdjson does not say where the fault is.
  if (const auto checked = check(text); !checked) return pass_on(checked);
  return invalid("This is not valid JSON: it holds a number too large for 64 bits, or a stray byte.");
}

}  // namespace dewline::json
