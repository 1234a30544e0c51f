#pragma once

#include <optional>
#include <string_view>
#include <utility>

#include "core/base/result.hpp"
#include "core/base/text.hpp"
#include "core/base/time.hpp"

namespace dewline {

// Keeps the first fault of a request under its field's name, so that the caller checks everything and returns once.
class Validator {
 public:
  void refuse(std::string_view field, std::string_view why) {
    if (verdict_) verdict_ = invalid("{}: {}", field, why);
  }

  // The limits are inclusive. A field that was left out passes.
  void check_range(std::string_view field, std::optional<double> value, double min, double max) {
    if (!value || (*value >= min && *value <= max)) return;
    refuse(field,
           fmt::format("{} is not between {} and {}.", format_number(*value), format_number(min), format_number(max)));
  }

  void check_range(std::string_view field, std::optional<Seconds> span, Seconds min, Seconds max) {
    if (!span || (*span >= min && *span <= max)) return;
    refuse(field, fmt::format("{} is not between {} and {}.", span->count(), min.count(), max.count()));
  }

  // The result's value; its error becomes the field's fault.
  template <class T>
  std::optional<T> checked(std::string_view field, Result<T> result) {
    if (result) return std::move(*result);
    refuse(field, result.error().message);
    return std::nullopt;
  }

  const Result<>& verdict() const { return verdict_; }

 private:
  Result<> verdict_;
};

}  // namespace dewline
