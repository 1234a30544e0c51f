#include "core/json/fields.hpp"

#include <algorithm>

#include "core/base/name.hpp"
#include "core/base/text.hpp"

namespace dewline::json {

Fields::Fields(Value object, std::string path) : object_(object), path_(std::move(path)) {}

std::string Fields::label(std::string_view name) const {
  return fmt::format("{}{}{}", path_, path_.empty() ? "" : ".", printable(name, 64));
}

Value Fields::value(std::string_view name) {
  if (std::ranges::find(asked_for_, name) == asked_for_.end()) asked_for_.emplace_back(name);
  return object_[name];
}

bool Fields::has(std::string_view name) { return value(name).exists(); }

template <class T>
std::optional<T> Fields::expect(std::string_view name, std::optional<T> found, std::string_view what) {
  if (!found && object_[name].has_value()) refuse(name, fmt::format("It must be {}.", what));
  return found;
}

std::optional<std::string> Fields::text(std::string_view name, std::size_t max_bytes) {
  const auto found = expect(name, value(name).string(), "a string");
  if (!found) return std::nullopt;
  if (found->size() <= max_bytes && found->find('\0') == std::string_view::npos) return std::string{*found};
  refuse(name, fmt::format("It must be text of at most {} bytes.", max_bytes));
  return std::nullopt;
}

std::optional<std::string> Fields::name(std::string_view name) { return parsed(name, parse_name); }

std::optional<double> Fields::number(std::string_view name, double min, double max) {
  const auto found = expect(name, value(name).number(), "a number");
  if (!found || (*found >= min && *found <= max)) return found;
  refuse(name,
         fmt::format("{} is not between {} and {}.", format_number(*found), format_number(min), format_number(max)));
  return std::nullopt;
}

std::optional<std::int64_t> Fields::integer(std::string_view name, std::int64_t min, std::int64_t max) {
  const auto found = expect(name, value(name).integer(), "a whole number");
  if (!found || (*found >= min && *found <= max)) return found;
  refuse(name, fmt::format("{} is not between {} and {}.", *found, min, max));
  return std::nullopt;
}

std::optional<bool> Fields::boolean(std::string_view name) {
  return expect(name, value(name).boolean(), "true or false");
}

std::optional<Time> Fields::time(std::string_view name, const TimeZone& zone) {
  const Value given = value(name);
  std::optional<Time> found;
  if (const auto written = given.string()) found = parse_time(*written, zone);
  if (const auto unix_time = given.number()) found = time_from_unix_number(*unix_time);
  return expect(name, found,
                "a time with its offset, such as 2026-03-01T12:00:00Z, a date, or Unix seconds or milliseconds");
}

std::optional<Seconds> Fields::seconds(std::string_view name, Seconds min, Seconds max) {
  const auto count = integer(name, min.count(), max.count());
  return count ? std::optional{Seconds{*count}} : std::nullopt;
}

void Fields::require(std::string_view name) {
  if (!value(name).has_value()) refuse(name, "It is missing.");
}

void Fields::refuse(std::string_view name, std::string_view why) {
  if (verdict_) verdict_ = invalid("{}: {}", label(name), why);
}

Result<> Fields::finish() const {
  if (!object_.is_object()) return invalid("{} must be a JSON object.", path_.empty() ? "The body" : path_);
  std::vector<bool> seen(asked_for_.size());
  for (const Member& member : object_.members()) {
    const auto known = std::ranges::find(asked_for_, member.key);
    if (known == asked_for_.end()) {
      return invalid("{} is not a known field. These are: {}.", label(member.key), join(asked_for_, ", "));
    }
    auto already = seen[static_cast<std::size_t>(known - asked_for_.begin())];
    if (already) return invalid("{}: It is given more than once.", label(member.key));
    already = true;
  }
  return verdict_;
}

}  // namespace dewline::json
