// Bad input is a returned value; a bug or a broken disk is an exception.
#pragma once

#include <fmt/core.h>

#include <string>
#include <tl/expected.hpp>
#include <utility>

namespace dewline {

enum class ErrorKind { invalid, not_found, conflict, too_large, unavailable, internal };

struct Error {
  ErrorKind kind;
  std::string message;  // whole sentences for the user: what is wrong, and what to change
};

template <class T = void>
using Result = tl::expected<T, Error>;
using Failure = tl::unexpected<Error>;

template <class... Args>
Failure fail(ErrorKind kind, fmt::format_string<Args...> format, Args&&... args) {
  return Failure{Error{kind, fmt::format(format, std::forward<Args>(args)...)}};
}

template <class... Args>
Failure invalid(fmt::format_string<Args...> format, Args&&... args) {
  return fail(ErrorKind::invalid, format, std::forward<Args>(args)...);
}

template <class... Args>
Failure not_found(fmt::format_string<Args...> format, Args&&... args) {
  return fail(ErrorKind::not_found, format, std::forward<Args>(args)...);
}

// Hands a failed result's error on to a caller with another result type.
template <class T>
Failure pass_on(const Result<T>& failed) {
  return Failure{failed.error()};
}

}  // namespace dewline
