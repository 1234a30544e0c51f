#include "storage/site/calibrations.hpp"

#include "storage/db/sql.hpp"
#include "storage/db/survey.hpp"

namespace dewline::storage::calibrations {
namespace {

std::string select(std::string_view rest) {
  return std::string{
      "SELECT key, sensor, quantity, starts_at, ends_at, measured_1, reference_1, measured_2, reference_2, due_at, "
      "note, created_at FROM calibration c "}
      .append(rest);
}

Calibration from_row(const Row& row) {
  Calibration c;
  std::string quantity;
  std::optional<double> measured;
  std::optional<double> reference;
  row.read(c.id, c.sensor, quantity, c.period.from, c.period.to, c.first.measured, c.first.reference, measured,
           reference, c.due_at, c.note, c.created_at);
  c.quantity = find_quantity(quantity).value();
  if (measured && reference) c.second = Calibration::Point{*measured, *reference};
  return c;
}

}  // namespace

std::vector<Calibration> of_sensor(const Snapshot& snapshot, SensorKey sensor) {
  const auto by_sensor = [](const Snapshot& plain) {
    return Groups<SensorKey, Calibration>{select_all(plain, from_row, select("ORDER BY starts_at, key")),
                                          &Calibration::sensor};
  };
  if (const auto* whole = Survey::once(snapshot, by_sensor)) return whole->of(sensor);
  return select_all(snapshot, from_row, select("WHERE sensor = ? ORDER BY starts_at, key"), sensor);
}

std::vector<Calibration> due_by(const Snapshot& snapshot, Time time) {
  return select_all(snapshot, from_row,
                    select("WHERE due_at <= ? AND sensor IN (SELECT key FROM sensor WHERE retired = 0) AND NOT EXISTS "
                           "(SELECT 1 FROM calibration later WHERE later.sensor = c.sensor AND later.quantity = "
                           "c.quantity AND (later.starts_at, later.key) > (c.starts_at, c.key)) ORDER BY due_at, key"),
                    time);
}

std::int64_t add(Transaction& tx, const Calibration& calibration) {
  const Calibration& c = calibration;
  const auto measured = c.second ? std::optional{c.second->measured} : std::nullopt;
  const auto reference = c.second ? std::optional{c.second->reference} : std::nullopt;
  return select_value<std::int64_t>(
             tx,
             "INSERT INTO calibration (sensor, quantity, starts_at, ends_at, measured_1, reference_1, measured_2, "
             "reference_2, due_at, note, created_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING key",
             c.sensor, info(c.quantity).name, c.period.from, c.period.to, c.first.measured, c.first.reference, measured,
             reference, c.due_at, c.note, c.created_at)
      .value();
}

void update(Transaction& tx, const Calibration& calibration) {
  const Calibration& c = calibration;
  execute(tx, "UPDATE calibration SET starts_at = ?, ends_at = ?, due_at = ?, note = ? WHERE key = ?", c.period.from,
          c.period.to, c.due_at, c.note, c.id);
}

void remove(Transaction& tx, std::int64_t id) { execute(tx, "DELETE FROM calibration WHERE key = ?", id); }

}  // namespace dewline::storage::calibrations
