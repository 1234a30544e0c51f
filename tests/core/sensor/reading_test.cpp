#include "core/sensor/reading.hpp"

#include <catch2/catch.hpp>
#include <cmath>

namespace dewline {

TEST_CASE("the table of quantities is in the order of the enumeration") {
  for (const QuantityInfo& row : quantities) CHECK(info(row.quantity).name == row.name);
}

TEST_CASE("a quantity's name ends in its metric unit, and only a flag has none") {
  for (const QuantityInfo& row : quantities) {
    CHECK(row.name.ends_with(row.units.front().ending));
    CHECK(row.units.front().symbol.empty() == row.is_flag);
    CHECK(row.max * row.steps_per_unit < std::numeric_limits<std::int32_t>::max());
  }
}

TEST_CASE("measurements keep their resolution and refuse the impossible") {
  Measurements values;
  CHECK_FALSE(values.set(Quantity::rh, -5));
  CHECK_FALSE(values.set(Quantity::temperature, 400));
  CHECK_FALSE(values.set(Quantity::temperature, std::nan("")));
  CHECK(values.empty());

  CHECK(values.set(Quantity::rh, 103.456));
  CHECK(values.set(Quantity::temperature, 0));
  CHECK(values.get(Quantity::rh) == 103.46);
  CHECK(values.get(Quantity::temperature) == 0.0);
}

TEST_CASE("a second arrival only fills what is missing") {
  Measurements first;
  first.set(Quantity::temperature, 20);
  Measurements second;
  second.set(Quantity::temperature, 25);
  second.set(Quantity::rh, 50);

  CHECK(first.fill_from(second));
  CHECK_FALSE(first.fill_from(second));
  CHECK(first.get(Quantity::temperature) == 20.0);
  CHECK(first.get(Quantity::rh) == 50.0);
}

}  // namespace dewline
