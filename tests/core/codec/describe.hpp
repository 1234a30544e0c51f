#pragma once

#include <array>
#include <string>

#include "core/base/text.hpp"
#include "core/codec/decoded.hpp"

namespace dewline::codec::test {

// The samples on one line: "t=20 rh=50 | @1700000000 t=19 | -600s~10 t=18" is a live one, one with its own time, and
// one with an age and a tolerance.
inline std::string describe(const Decoded& decoded) {
  constexpr std::array<const char*, quantities.size()> names{"t",    "rh",   "surface", "lux", "uv",   "co2",
                                                             "leak", "wind", "v",       "pct", "probe"};
  std::vector<std::string> samples;
  for (const Sample& sample : decoded.samples) {
    std::vector<std::string> parts;
    const std::string tolerance = sample.tolerance.count() == 0 ? "" : "~" + std::to_string(sample.tolerance.count());
    if (sample.time) parts.push_back("@" + std::to_string(to_unix(*sample.time)) + tolerance);
    if (sample.age) parts.push_back("-" + std::to_string(sample.age->count()) + "s" + tolerance);
    for (const QuantityInfo& row : quantities) {
      const auto value = sample.values.get(row.quantity);
      if (value) parts.push_back(std::string{names.at(index_of(row.quantity))} + "=" + format_number(*value));
    }
    samples.push_back(join(parts, " "));
  }
  return join(samples, " | ");
}

// An empty `part` stands for no note at all.
inline bool note_has(const Decoded& decoded, std::string_view part) {
  return part.empty() ? decoded.note.empty() : decoded.note.find(part) != std::string::npos;
}

}  // namespace dewline::codec::test
