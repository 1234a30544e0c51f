#include "storage/series/reading_rows.hpp"

#include "core/base/text.hpp"

namespace dewline::storage::reading_rows {
namespace {

std::string value_columns() {
  std::vector<std::string> columns;
  columns.reserve(quantities.size());
  for (const QuantityInfo& kind : quantities) columns.emplace_back(kind.column);
  return join(columns, ",");
}

Reading from_row(const Row& row) {
  Reading reading{row.get<Time>(0)};
  int column = 0;
  for (const QuantityInfo& kind : quantities) {
    if (const auto steps = row.get<std::optional<std::int32_t>>(++column)) {
      reading.values.restore_steps(kind.quantity, *steps);
    }
  }
  return reading;
}

OpenDay day_from_row(const Row& row) {
  OpenDay open{};
  row.read(open.source, open.day, open.revision);
  return open;
}

const OrderedSql& days_sql() {
  static const OrderedSql sql{
      "SELECT day FROM reading_day WHERE source = ? AND day BETWEEN ? AND ? ORDER BY day {0} LIMIT ?"};
  return sql;
}

const OrderedSql& rows_sql() {
  static const OrderedSql sql{
      fmt::format("SELECT time, {} FROM reading WHERE {} AND source = ? AND time >= ? AND time < ? "
                  "ORDER BY hour {{0}}, time {{0}} LIMIT ?",
                  value_columns(), within_day)};
  return sql;
}

std::string make_put_sql() {
  std::string places;
  std::vector<std::string> replacements;
  for (const QuantityInfo& kind : quantities) {
    places += ", ?";
    replacements.push_back(fmt::format("{0} = excluded.{0}", kind.column));
  }
  return fmt::format(
      "INSERT INTO reading (hour, source, time, {}) VALUES (?, ?, ?{}) ON CONFLICT (hour, source, time) DO UPDATE SET "
      "{}",
      value_columns(), places, join(replacements, ", "));
}

}  // namespace

std::vector<Reading> read(const Snapshot& snapshot, SourceKey source, TimeRange range, std::size_t limit, Order order) {
  std::vector<Reading> found;
  for_each_day(snapshot, days_sql(), source, range, order, [&](Day day) {
    const auto rows = select_all(snapshot, from_row, rows_sql()[order], day, source, range.from, range.to,
                                 row_limit(limit - found.size()));
    found.insert(found.end(), rows.begin(), rows.end());
    return found.size() < limit;
  });
  return found;
}

void read_newest_later(const Snapshot& snapshot, SourceKey source, Day day, std::size_t limit,
                       std::vector<Reading>& found) {
  const auto keep = [&found](const Row& row) { found.push_back(from_row(row)); };
  select_later(snapshot, keep, rows_sql()[Order::newest_first], day, source, earliest_time, latest_time,
               row_limit(limit));
}

bool have_any(const Snapshot& snapshot, SourceKey source, TimeRange range, std::span<const Quantity> wanted) {
  bool found = false;
  for_each_day(snapshot, days_sql(), source, range, Order::oldest_first, [&](Day day) {
    std::string columns;
    for (const Quantity quantity : wanted) columns += fmt::format("{}, ", info(quantity).column);
    const std::string sql =
        fmt::format("SELECT time FROM reading WHERE {} AND source = ? AND coalesce({}NULL) IS NOT NULL LIMIT 1",
                    within_day, columns);
    found = select_value<Time>(snapshot, sql, day, source).has_value();
    return !found;
  });
  return found;
}

std::optional<Time> start_of(const Snapshot& snapshot, SourceKey source, TimeRange range, Order order) {
  if (range.empty()) return std::nullopt;
  const auto day =
      select_value<Day>(snapshot, days_sql()[order], source, day_of(range.from), day_of(range.to - Seconds{1}), 1);
  return day ? std::optional{start_in(range_of(*day).within(range), order)} : std::nullopt;
}

void put(Transaction& tx, SourceKey source, const Reading& reading) {
  static const std::string sql = make_put_sql();
  std::array<Parameter, 3 + quantities.size()> parameters{hour_of(reading.time), to_parameter(source),
                                                          to_parameter(reading.time)};
  for (const QuantityInfo& kind : quantities) {
    parameters[3 + index_of(kind.quantity)] = to_parameter(reading.values.steps(kind.quantity));
  }
  tx.connection().run_later(sql, parameters, {});
}

void open_day(Transaction& tx, SourceKey source, Day day) {
  execute_later(tx, "INSERT INTO reading_day (source, day, revision) VALUES (?, ?, 0) ON CONFLICT DO NOTHING", source,
                day);
}

void revise_day(Transaction& tx, SourceKey source, Day day) {
  execute_later(tx,
                "INSERT INTO reading_day (source, day, revision) VALUES (?, ?, 1) "
                "ON CONFLICT (source, day) DO UPDATE SET revision = reading_day.revision + 1",
                source, day);
}

void remove_day(Transaction& tx, SourceKey source, Day day) {
  static const std::string sql = fmt::format("DELETE FROM reading WHERE {} AND source = ?", within_day);
  execute(tx, sql, day, source);
  execute(tx, "DELETE FROM reading_day WHERE source = ? AND day = ?", source, day);
}

std::vector<OpenDay> days_of(const Snapshot& snapshot, SourceKey source, TimeRange range) {
  return select_all(
      snapshot, day_from_row,
      "SELECT source, day, revision FROM reading_day WHERE source = ? AND day BETWEEN ? AND ? ORDER BY day", source,
      day_of(range.from), day_of(range.to - Seconds{1}));
}

std::optional<OpenDay> first_day_before(const Snapshot& snapshot, Day end) {
  return select_one(snapshot, day_from_row,
                    "SELECT source, day, revision FROM reading_day WHERE day < ? AND "
                    "(SELECT state FROM source WHERE key = reading_day.source) = 'visible' ORDER BY day LIMIT 1",
                    end);
}

}  // namespace dewline::storage::reading_rows
