#include "service/site/calibrations.hpp"

#include <cmath>

#include "core/psychro/unit_system.hpp"
#include "service/accounts/audit.hpp"
#include "service/site/sensors.hpp"
#include "storage/db/survey.hpp"

namespace dewline::service {
namespace {

using storage::Calibration;
using storage::Snapshot;
using storage::Transaction;

constexpr double min_slope = 0.5;
constexpr double max_slope = 2;

// A quantity in the unit of the request's figures.
struct Scale {
  Quantity quantity;
  psychro::Conversion unit;

  double max_correction_as_shown() const { return round_to(info(quantity).max_correction * unit.scale, 3); }
};

Result<Scale> parse_scale(std::string_view key) {
  using enum psychro::UnitSystem;
  std::vector<QuantityInfo> correctable{quantities.begin(), quantities.end()};
  std::erase_if(correctable, [](const QuantityInfo& row) { return row.max_correction == 0; });
  for (const QuantityInfo& row : correctable) {
    for (const auto units : {metric, imperial, si}) {
      const psychro::Conversion unit = psychro::conversion_for(row.name, units);
      if (unit.key == key) return Scale{row.quantity, unit};
    }
  }
  return invalid("quantity: It must be {}, or one of these in another unit, not {}.", list_names(correctable),
                 quote(key));
}

Calibration::Point metric_point(NewCalibration::Point given, const Scale& scale, Validator& validator) {
  const double min = round_to(scale.unit.from_metric(info(scale.quantity).min), 3);
  const double max = round_to(scale.unit.from_metric(info(scale.quantity).max), 3);
  validator.check_range("points.measured", given.measured, min, max);
  validator.check_range("points.reference", given.reference, min, max);
  const Calibration::Point point{scale.unit.to_metric(given.measured), scale.unit.to_metric(given.reference)};
  if (std::abs(point.reference - point.measured) > info(scale.quantity).max_correction) {
    validator.refuse("points.reference", fmt::format("It must be within {} of what was measured.",
                                                     format_number(scale.max_correction_as_shown())));
  }
  return point;
}

// A calibration with only its quantity and its points set.
Result<Calibration> correction_of(const NewCalibration& asked) {
  const auto scale = parse_scale(asked.quantity);
  if (!scale) return pass_on(scale);
  Validator validator;
  Calibration calibration{.quantity = scale->quantity};
  if (asked.offset && !asked.points) {
    validator.check_range("offset", asked.offset, -scale->max_correction_as_shown(), scale->max_correction_as_shown());
    calibration.first.reference = *asked.offset / scale->unit.scale;
  } else if (!asked.offset && asked.points && asked.points->size() == 2) {
    calibration.first = metric_point(asked.points->front(), *scale, validator);
    calibration.second = metric_point(asked.points->back(), *scale, validator);
  } else {
    validator.refuse("offset", R"(Give either an offset, or two points such as {"measured":34.5,"reference":33}.)");
  }
  if (const double slope = calibration.gain(); std::isnan(slope) || slope < min_slope || slope > max_slope) {
    validator.refuse("points", fmt::format("They must be apart, and give a slope from {} to {}. Check their figures.",
                                           min_slope, max_slope));
  }
  return validator.verdict().map([&] { return calibration; });
}

Result<CalibrationDetails> changed(CalibrationDetails calibration, const CalibrationChange& change,
                                   const TimeZone& zone) {
  Validator validator;
  const auto dates_before = std::pair{calibration.period.from, calibration.due_at};
  calibration.period = change.period.applied_to(calibration.period, zone, validator);
  if (change.due_at.is_given) calibration.due_at.reset();
  if (change.due_at.value) calibration.due_at = change.due_at.value->in(zone);
  // One that was stored with such dates can still be ended, or given a note.
  if (calibration.due_at && dates_before != std::pair{calibration.period.from, calibration.due_at}) {
    validator.check_after("due_at", *calibration.due_at, "from", calibration.period.from);
  }
  change.note.apply_to(calibration.note);
  return validator.verdict().map([&] { return calibration; });
}

std::vector<CalibrationDetails> details_of(const Snapshot& snapshot, const std::vector<Calibration>& calibrations) {
  std::vector<CalibrationDetails> all;
  all.reserve(calibrations.size());
  for (const Calibration& calibration : calibrations) {
    all.push_back({calibration, storage::sensors::find(snapshot, calibration.sensor).value().id});
  }
  return all;
}

Result<std::vector<CalibrationDetails>> calibrations_of(const Snapshot& snapshot, std::string_view sensor_id) {
  return find_sensor(snapshot, sensor_id).map([&](const storage::Sensor& sensor) {
    return details_of(snapshot, storage::calibrations::of_sensor(snapshot, sensor.key));
  });
}

Result<CalibrationDetails> find_calibration(const Snapshot& snapshot, std::string_view sensor_id,
                                            std::string_view number) {
  return calibrations_of(snapshot, sensor_id).and_then([&](const std::vector<CalibrationDetails>& all) {
    return find_record(all, sensor_id, "calibration", number);
  });
}

}  // namespace

Result<CalibrationDetails> draft_calibration(const Context& context, const storage::Sensor& sensor,
                                             const NewCalibration& asked) {
  auto correction = correction_of(asked);
  if (!correction) return pass_on(correction);
  correction->sensor = sensor.key;
  correction->created_at = context.now();
  correction->period.from = correction->created_at;
  return changed({*correction, sensor.id}, asked.settings, context.time_zone());
}

Result<std::vector<CalibrationDetails>> Calibrations::list(std::string_view sensor_id) const {
  return context_.database.read([&](const Snapshot& snapshot) { return calibrations_of(snapshot, sensor_id); });
}

std::vector<CalibrationDetails> Calibrations::due_by(Time time) const {
  return storage::survey(context_.database, [&](const Snapshot& snapshot) {
    return details_of(snapshot, storage::calibrations::due_by(snapshot, time));
  });
}

Result<CalibrationDetails> Calibrations::add(const Caller& caller, std::string_view sensor_id,
                                             const NewCalibration& asked) {
  return create_audited(context_, caller, [&](Transaction& tx) {
    return find_sensor(tx, sensor_id)
        .and_then([&](const storage::Sensor& sensor) { return draft_calibration(context_, sensor, asked); })
        .map([&](CalibrationDetails calibration) {
          calibration.id = storage::calibrations::add(tx, calibration);
          return calibration;
        });
  });
}

Result<CalibrationDetails> Calibrations::update(const Caller& caller, std::string_view sensor_id,
                                                std::string_view number, const CalibrationChange& change) {
  return write_audited(context_, caller, [&](Transaction& tx) {
    auto calibration = find_calibration(tx, sensor_id, number).and_then([&](const CalibrationDetails& found) {
      return changed(found, change, context_.time_zone());
    });
    if (calibration) storage::calibrations::update(tx, *calibration);
    return calibration;
  });
}

Result<> Calibrations::remove(const Caller& caller, std::string_view sensor_id, std::string_view number) {
  return write_audited(context_, caller, [&](Transaction& tx) {
    return find_calibration(tx, sensor_id, number).map([&](const CalibrationDetails& calibration) {
      storage::calibrations::remove(tx, calibration.id);
    });
  });
}

}  // namespace dewline::service
