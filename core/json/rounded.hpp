#pragma once

#include <optional>

namespace dewline::json {

// A number to be written with at most this many decimals.
struct Rounded {
  std::optional<double> value;
  int decimals;
};

}  // namespace dewline::json
