// A user's map from the fields of a decoded object to quantities.
#pragma once

#include <string>
#include <vector>

#include "core/base/result.hpp"
#include "core/json/json_fwd.hpp"
#include "core/sensor/reading.hpp"

namespace dewline::codec {

// Where one quantity stands in a decoded object, and in which unit.
struct FieldMapping {
  Quantity quantity;
  std::string pointer;  // RFC 6901
  std::string unit;     // empty for the quantity's own
  bool operator==(const FieldMapping&) const = default;
};
using FieldMap = std::vector<FieldMapping>;

// Reads {"temperature_c": {"pointer": "/t", "unit": "F"}, …}, and checks only its form.
Result<FieldMap> parse_field_map(const Json& json);
Json json_of(const FieldMap& map);

// The map with each unit in its usual spelling, or why it cannot be used.
Result<FieldMap> validated(FieldMap map);

}  // namespace dewline::codec
