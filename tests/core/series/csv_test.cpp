#include "core/series/csv.hpp"

#include <catch2/catch.hpp>

#include "core/base/text.hpp"

namespace dewline::series {
namespace {

TEST_CASE("a CSV cell is the same whichever values came before it") {
  using enum psychro::UnitSystem;
  const auto units = GENERATE(metric, imperial, si);
  const auto index = GENERATE(range<std::size_t>(0, fields.size()));
  const Field& field = fields.at(index);
  if (!field.quantity) return;
  const psychro::Conversion& conversion = conversions_to(units).at(index);

  CsvWriter csv{{.units = units, .wanted = Selection{}.set(index)}};
  TextBuffer text;
  std::string expected;
  for (int line = 0; line < 3000; ++line) {
    Observation observation{from_unix(0)};
    const int steps = (line / 2 * 37 % 1500 - 750) * (line % 7 == 0 ? 2'000'000 : 1);
    if (line % 50 != 0) observation.measured.restore_steps(*field.quantity, steps);
    csv.add_line(text, observation);
    const auto value = conversion.from_metric(field.of(observation));
    const int decimals = field.decimals + conversion.extra_decimals;
    expected += "1970-01-01T00:00:00Z," + (value ? format_number(round_to(*value, decimals)) : "") + "\r\n";
  }
  CHECK((text.take() == expected));
}

}  // namespace
}  // namespace dewline::series
