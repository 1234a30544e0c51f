#include <algorithm>

#include "core/base/text.hpp"
#include "core/codec/decoded_object.hpp"
#include "core/codec/object_value.hpp"
#include "core/json/writer.hpp"

namespace dewline::codec {
namespace {

constexpr std::size_t max_pointer_bytes = 200;
constexpr std::string_view example = R"({"temperature_c": {"pointer": "/temp", "unit": "F"}})";

Result<Quantity> parse_key(std::string_view key) {
  const auto quantity = find_quantity(key);
  if (quantity == Quantity::probe_temperature) {
    return invalid("Map a probe as surface_temperature_c, and set probe_on_cold_spot to false if it is not on one.");
  }
  if (quantity) return *quantity;
  std::vector<QuantityInfo> mappable{quantities.begin(), quantities.end()};
  std::erase_if(mappable, [](const QuantityInfo& row) { return row.quantity == Quantity::probe_temperature; });
  return invalid("{} is not a quantity. Use {}.", quote(key), list_names(mappable));
}

bool is_pointer(std::string_view text) {
  for (auto at = text.find('~'); at != std::string_view::npos; at = text.find('~', at + 1)) {
    if (text.substr(at, 2) != "~0" && text.substr(at, 2) != "~1") return false;
  }
  return text.starts_with('/') && text.size() <= max_pointer_bytes;
}

Result<FieldMapping> parse_mapping(std::string_view key, json::Value entry) {
  const auto quantity = parse_key(key);
  if (!quantity) return pass_on(quantity);
  for (const json::Member& member : entry.members()) {
    if (member.key == "pointer" || member.key == "unit") continue;
    return invalid("{} has the unknown field {}. Its fields are pointer and unit.", key, quote(member.key));
  }

  const auto pointer = entry["pointer"].string();
  if (!pointer) return invalid("{} needs an object with a pointer, as in {}.", key, example);
  if (!is_pointer(*pointer)) {
    return invalid(
        "The pointer of {}, {}, is not a JSON pointer such as \"/sensors/0/temp\". Start it with /, write ~ in a key "
        "as ~0 and / as ~1, and keep it within {} bytes.",
        key, quote(*pointer), max_pointer_bytes);
  }

  const json::Value given = entry["unit"];
  const auto name = given.has_value() ? given.string() : std::string_view{};
  const Unit* unit = name ? find_unit(*quantity, *name) : nullptr;
  if (!unit) {
    return invalid("The unit of {} must be {}, not {}.", key, list_names(units_of(*quantity)),
                   name ? quote(*name) : printable(given.dump(), 40));
  }
  return FieldMapping{*quantity, std::string{*pointer}, std::string{unit->name}};
}

bool maps(const FieldMap& map, Quantity quantity) {
  return std::ranges::find(map, quantity, &FieldMapping::quantity) != map.end();
}

}  // namespace

Result<FieldMap> parse_field_map(json::Value map) {
  if (map.has_value() && !map.is_object()) return invalid("A field map is an object such as {}.", example);
  FieldMap mappings;
  for (const auto& [key, entry] : map.members()) {
    auto mapping = parse_mapping(key, entry);
    if (!mapping) return pass_on(mapping);
    if (maps(mappings, mapping->quantity)) return invalid("{} is mapped twice.", key);
    mappings.push_back(std::move(*mapping));
  }
  const bool needs_lux = std::ranges::find(mappings, uv_irradiance_unit, &FieldMapping::unit) != mappings.end();
  if (needs_lux && !maps(mappings, Quantity::lux)) {
    return invalid("UV in {} is kept as a share of the visible light, so map lux too.", uv_irradiance_unit);
  }
  return mappings;
}

std::string field_map_json(const FieldMap& map) {
  return json::object_text([&](json::Writer& out) {
    for (const FieldMapping& mapping : map) {
      out.key(info(mapping.quantity).name).object([&] {
        out.field("pointer", mapping.pointer).field("unit", mapping.unit);
      });
    }
  });
}

}  // namespace dewline::codec
