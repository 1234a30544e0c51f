#include "service/series/sensor_history.hpp"

#include <algorithm>

#include "service/series/composite_series.hpp"
#include "storage/series/readings.hpp"
#include "storage/site/calibrations.hpp"

namespace dewline::service {
namespace {

class SensorHistory final : public History {
 public:
  SensorHistory(const storage::Sensor& sensor, std::vector<storage::Calibration> calibrations)
      : key_(sensor.key), probe_on_cold_spot_(sensor.probe_on_cold_spot), calibrations_(std::move(calibrations)) {}

  std::vector<HeldReading> page(const storage::Snapshot& snapshot, TimeRange range, std::size_t limit,
                                storage::Order order) const override {
    auto readings = storage::readings::of_sensor(snapshot, key_, range, limit, order);
    for (HeldReading& reading : readings) {
      if (!calibrations_.empty()) calibrate(reading);
      correct(reading.values);
    }
    return readings;
  }

  void add_to(CacheDependencies& dependencies) const override {
    dependencies.sensors.push_back(key_);
    dependencies.recipe.add(key_, probe_on_cold_spot_);
    for (const storage::Calibration& one : calibrations_) {
      const TimeRange period = one.period.within(dependencies.range);
      // Two points fix the line.
      if (!period.empty()) dependencies.recipe.add(one.quantity, period, one.corrected(0), one.corrected(100));
    }
  }

  bool may_have(const storage::Snapshot& snapshot, TimeRange range,
                const std::vector<Quantity>& wanted) const override {
    std::vector<Quantity> stored = wanted;
    if (std::ranges::count(wanted, Quantity::probe_temperature) > 0) stored.push_back(Quantity::surface_temperature);
    return storage::readings::may_have(snapshot, key_, range, stored);
  }

 private:
  // Each starts from the value as measured, so where two overlap the later one holds alone.
  void calibrate(Reading& reading) const {
    const Measurements measured = reading.values;
    for (const storage::Calibration& calibration : calibrations_) {
      const QuantityInfo& kind = info(calibration.quantity);
      const auto value = measured.get(kind.quantity);
      if (!value || !calibration.period.contains(reading.time)) continue;
      reading.values.set(kind.quantity, std::clamp(calibration.corrected(*value), kind.min, kind.max));
    }
  }

  void correct(Measurements& values) const {
    if (values.get(Quantity::rh) > 100) values.set(Quantity::rh, 100);
    if (const auto probe = values.get(Quantity::surface_temperature); probe && !probe_on_cold_spot_) {
      values.set(Quantity::probe_temperature, *probe);
      values.clear(Quantity::surface_temperature);
    }
  }

  storage::SensorKey key_;
  bool probe_on_cold_spot_;
  std::vector<storage::Calibration> calibrations_;
};

}  // namespace

std::shared_ptr<const History> history_of(const storage::Snapshot& snapshot, const storage::Sensor& sensor) {
  auto calibrations = storage::calibrations::of_sensor(snapshot, sensor.key);
  // The probe is stored as a surface, whatever the user says that it measures.
  for (std::size_t i = 0, given = calibrations.size(); i < given; ++i) {
    if (calibrations[i].quantity != Quantity::probe_temperature || sensor.probe_on_cold_spot) continue;
    calibrations.push_back(calibrations[i]);
    calibrations[i].quantity = Quantity::surface_temperature;
  }
  return std::make_shared<SensorHistory>(sensor, std::move(calibrations));
}

std::shared_ptr<const History> judged_history_of(const storage::Snapshot& snapshot, const storage::Sensor& sensor) {
  Segment whole{history_of(snapshot, sensor)};
  const Periods excluded = excluded_periods(snapshot, {.sensor = sensor.key});
  if (excluded.empty()) return whole.history;
  for (const QuantityInfo& kind : quantities) whole.offers.push_back({kind.quantity});
  Segments segments;
  add_segment(segments, whole, excluded);
  return composite_of(std::move(segments));
}

Periods excluded_periods(const storage::Snapshot& snapshot, storage::SubjectKey owner) {
  Periods periods;
  for (const auto& exclusion : storage::annotations::of(snapshot, owner, storage::Annotation::Kind::exclusion)) {
    periods.push_back(exclusion.period);
  }
  return periods;
}

}  // namespace dewline::service
