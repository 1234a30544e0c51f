// The members of a JSON object that a user sent, read as types.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/time_zone.hpp"
#include "core/json/value.hpp"

namespace dewline::json {

// Each getter is empty when the member is absent, null or wrong. The first fault is kept for `finish`, so that a caller
// reads all that it wants and then checks once.
class Fields {
 public:
  // `path` stands before each name in messages: "[3]" gives "[3].time".
  explicit Fields(Value object, std::string path = {});

  bool has(std::string_view name);  // true for null too, which in a PATCH means "clear"
  Value value(std::string_view name);

  std::optional<std::string> text(std::string_view name, std::size_t max_bytes = 2000);
  std::optional<std::string> name(std::string_view name);  // one line of up to 200 bytes, trimmed and not empty
  std::optional<double> number(std::string_view name, double min, double max);
  std::optional<std::int64_t> integer(std::string_view name, std::int64_t min, std::int64_t max);
  std::optional<bool> boolean(std::string_view name);
  std::optional<Time> time(std::string_view name, const TimeZone& zone);  // a bare date begins in the zone
  std::optional<Seconds> seconds(std::string_view name, Seconds min, Seconds max);

  // `parse` takes the member's text and returns a Result.
  template <class Parse>
  auto parsed(std::string_view name, Parse parse) {
    const auto given = text(name);
    return given ? checked(name, parse(*given)) : std::nullopt;
  }

  // The result's value; its error becomes the member's fault.
  template <class T>
  std::optional<T> checked(std::string_view name, Result<T> result) {
    if (result) return std::move(*result);
    refuse(name, result.error().message);
    return std::nullopt;
  }

  void require(std::string_view name);
  void refuse(std::string_view name, std::string_view why);

  // The first fault. A member that nothing has asked for is one too, since it is probably misspelt, and so is one that
  // stands twice.
  Result<> finish() const;

 private:
  std::string label(std::string_view name) const;
  template <class T>
  std::optional<T> expect(std::string_view name, std::optional<T> found, std::string_view what);

  Value object_;
  std::string path_;
  std::vector<std::string> asked_for_;
  Result<> verdict_;
};

}  // namespace dewline::json
