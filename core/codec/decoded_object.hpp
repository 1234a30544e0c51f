// Readings from the object that a network server's own payload formatter made, for sensors with no byte codec.
#pragma once

#include "core/codec/decoded.hpp"
#include "core/codec/field_map.hpp"
#include "core/json/value.hpp"

namespace dewline::codec {

// If there is a field map, only it is used. Otherwise The Things Stack's normalised payload comes first, and then the
// vendors' usual key names in `decoded`. Either object may be missing.
Decoded decode_object(json::Value decoded, json::Value normalized, const FieldMap& map);

}  // namespace dewline::codec
