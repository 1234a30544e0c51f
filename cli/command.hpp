// A row of the command table.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "core/base/parameters.hpp"

namespace dewline::cli {

struct Option {
  enum class Kind : std::uint8_t { value, flag, argument, arguments };

  std::string_view name;         // as the parameter is named: `date_order` for `--date-order`
  std::string_view placeholder;  // stands for the value in the help
  std::string_view help;
  Kind kind = Kind::value;  // arguments are positional and required
};

constexpr Option flag(std::string_view name, std::string_view help) { return {name, "", help, Option::Kind::flag}; }
constexpr Option argument(std::string_view name, std::string_view help) {
  return {name, "", help, Option::Kind::argument};
}

inline constexpr Option json_option = flag("json", "Print JSON");
inline constexpr Option units_option{"units", "UNITS", "metric (the default), imperial or si"};

using Action = std::function<Result<>()>;

struct Command {
  std::string_view name;  // "calc", or "token create" below the row "token"
  std::string_view summary;
  std::vector<Option> options;
  // Reads the options. Its failure is wrong usage (exit 2), and the action's is a failure (exit 1).
  // Null for a row that only groups others.
  Result<Action> (*prepare)(Parameters& options) = nullptr;
};

using Commands = std::vector<Command>;

// Writes a result to standard output. Fails when it cannot, as on a full disk.
Result<> print(std::string_view text);

// An action that only prints.
inline Action printing(std::string text) {
  return [text = std::move(text)] { return print(text); };
}

}  // namespace dewline::cli
