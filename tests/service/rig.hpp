// The service with a simulated clock, and alerts that are evaluated when the test says so.
#pragma once

#include <algorithm>
#include <vector>

#include "service/alerts/evaluator.hpp"
#include "service/alerts/kind.hpp"
#include "service/ingest/ingest.hpp"
#include "tests/scratch.hpp"

namespace dewline::test {

using Values = std::vector<std::pair<Quantity, double>>;

inline Values air(double t_c, double rh_pct) { return {{Quantity::temperature, t_c}, {Quantity::rh, rh_pct}}; }

inline service::PostedReading posted(std::string sensor, Time time, const Values& values) {
  service::PostedReading one{std::move(sensor), {time}};
  for (const auto& [quantity, value] : values) one.reading.values.set(quantity, value);
  return one;
}

struct Rig : ScratchDatabase {
  Time now = std::chrono::sys_days{std::chrono::year{2025} / 1 / 1};
  service::Context context{.database = *database, .now = [this] { return now; }};
  std::optional<service::alerts::Evaluator> evaluator{std::in_place, context};

  void post(const std::vector<service::PostedReading>& readings) {
    write([&](storage::Transaction& tx) { service::post_readings(context, tx, readings); });
  }

  void evaluate() {
    for (bool more = true; more;) more = evaluator->work().value();
  }

  // Oldest first.
  std::vector<alert::Alert> alerts(std::string_view kind_name = {}) const {
    const auto kind = kind_name.empty() ? std::nullopt : std::optional{service::alerts::parse_kind(kind_name).value()};
    auto all = database->read(
        [&](const storage::Snapshot& snapshot) { return storage::alerts::newest_first(snapshot, {.kind = kind}); });
    std::ranges::reverse(all);
    return all;
  }
};

}  // namespace dewline::test
