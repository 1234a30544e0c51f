#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/base/result.hpp"

namespace dewline {

// Eight bytes of hex in any case, with or without `:` or `-` between bytes, as 16 upper-case digits.
std::optional<std::string> parse_dev_eui(std::string_view text);

// The one spelling of an id: a DevEUI as above, else a slug of up to 64 letters, digits, `-`, `_` and `.`,
// in lower case.
Result<std::string> parse_sensor_id(std::string_view text);

// An id for a name, "depot-1" for "Dépôt 1". Never empty, and different for names in other scripts: one with
// no Latin letter or digit gives `stand_in` and a hash.
std::string slug_for(std::string_view name, std::string_view stand_in = "sensor");

}  // namespace dewline
