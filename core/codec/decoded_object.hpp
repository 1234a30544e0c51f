// Readings from the object that a network server's own payload formatter made, for sensors with no byte codec.
#pragma once

#include <string>
#include <vector>

#include "core/base/result.hpp"
#include "core/codec/decoded.hpp"
#include "core/json/value.hpp"

namespace dewline::codec {

// Where one quantity stands in a decoded object, and in which unit.
struct FieldMapping {
  Quantity quantity;
  std::string pointer;  // RFC 6901
  std::string unit;
  bool operator==(const FieldMapping&) const = default;
};
using FieldMap = std::vector<FieldMapping>;

// Reads {"temperature_c": {"pointer": "/t", "unit": "F"}, …}. A unit that is left out is the key's own.
Result<FieldMap> parse_field_map(json::Value map);
std::string field_map_json(const FieldMap& map);

// A field map, where there is one, says all. Without one, The Things Stack's normalised payload comes first, and then
// the vendors' usual key names in `decoded`. Either object may be missing.
Decoded decode_object(json::Value decoded, json::Value normalized, const FieldMap& map);

}  // namespace dewline::codec
