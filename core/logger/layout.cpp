#include "core/logger/layout.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "core/base/text.hpp"
#include "core/logger/words.hpp"

namespace dewline::logger {
namespace {

bool is_whole_number(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  return !text.empty() && std::ranges::all_of(text, is_digit);
}

// Also as a spreadsheet may write it: 17.0.
bool has_whole_value(std::string_view text) {
  const auto number = parse_cell(text);
  return number && number->unit == Unit::none && number->value == std::floor(number->value);
}

template <class Test>
bool most_rows(const Table& table, Test test) {
  return static_cast<std::size_t>(std::ranges::count_if(table.sample, test)) * 2 > table.sample.size();
}

// The unit that the first number of a column carries in its cell.
std::string_view unit_in_cells(const Table& table, std::size_t column) {
  for (const Row& row : table.sample) {
    const auto number = parse_cell(row[column]);
    if (!number) continue;
    if (number->unit == Unit::none) break;
    const std::string_view unit = row[column].substr(row[column].find_last_of("0123456789") + 1);
    const bool is_lone_letter = unit.size() == 1 && is_letter(unit[0]);  // as in case 2C
    return is_lone_letter && !read_heading(table.heading(column)).names_quantity ? "" : unit;
  }
  return {};
}

// A gallery may be called F, too.
bool holds_units(const Table& table, std::size_t column) {
  const std::string heading = table.heading(column);
  const bool is_headed =
      heading.empty() || names_unit(heading) || read_heading(heading).quantity == Quantity::temperature;
  return is_headed && most_rows(table, [column](const Row& row) { return parse_unit(row[column]).has_value(); });
}

// Of a column that holds units.
std::string_view first_unit(const Table& table, std::size_t column) {
  const auto has_unit = [column](const Row& row) { return parse_unit(row[column]).has_value(); };
  return (*std::ranges::find_if(table.sample, has_unit))[column];
}

bool suits(std::optional<Quantity> quantity, std::string_view unit) {
  return quantity && measure_for(*quantity, parse_unit(unit).value_or(Unit::foreign));
}

// In "Temp, RH, Unit" the unit is not that of the column before it.
bool is_unit_of_another(const Table& table, std::size_t column, std::string_view unit) {
  const auto quantity_at = [&table](std::size_t at) { return read_heading(table.heading(at)).quantity; };
  if (const auto own = quantity_at(column); !own || suits(own, unit)) return false;
  for (std::size_t at = 0; at < table.width(); ++at) {
    if (at != column + 1 && suits(quantity_at(at), unit)) return true;
  }
  return false;
}

bool holds_numbers(const Table& table, std::size_t column) {
  return most_rows(table, [column](const Row& row) { return parse_cell(row[column]).has_value(); });
}

Column read_column(const Table& table, std::size_t at) {
  Column column{table.heading(at)};
  if (table.time.includes(at)) {
    column.role = Role::time;
    return column;
  }
  const auto word = names_sensor(column.heading);
  if (word && (word != SensorWord::vague || to_lower(column.heading) == "name"))
    return column;  // "1F" is a floor there
  std::string key = table.header.empty() ? "" : to_lower(table.header.front()[at]);
  if (key.ends_with("_mean")) key.resize(key.size() - 5);
  if (table.header.size() == 1 || key.find('_') != std::string::npos) column.stated = measure_for_key(key);
  std::string_view unit = unit_in_cells(table, at);
  if (holds_units(table, at + 1) && !is_unit_of_another(table, at, first_unit(table, at + 1))) {
    column.unit_column = at + 1;
    if (unit.empty() && holds_numbers(table, at)) unit = first_unit(table, at + 1);
  }
  column.meaning = read_heading(fmt::format("{} | {}", column.heading, unit));
  if (column.stated) column.meaning = {.quantity = column.stated->quantity};
  if (column.meaning.is_derived) column.role = Role::ignored;
  if (column.meaning.quantity) column.role = Role::measurement;
  if (holds_units(table, at)) column.role = Role::unit;
  return column;
}

void apply_choice(Column& column, const ColumnChoice& choice) {
  if (choice.role == "time" || column.role == Role::time) return;  // the table was found with those in mind
  column.stated = measure_for_key(choice.role);
  column.sensor = choice.sensor;
  column.role = choice.role == "sensor" ? Role::sensor : Role::ignored;
  if (!column.stated) return;
  column.role = Role::measurement;
  column.meaning.quantity = column.stated->quantity;
}

// A column that states no unit takes it from the one column of units that suits it, wherever that stands.
void share_unit_columns(Layout& layout) {
  std::vector<std::size_t> units = layout.columns_with(Role::unit);
  std::erase_if(units, [&](std::size_t at) {  // such as "Storage unit"
    const std::string& heading = layout.columns[at].heading;
    return words_of(heading).size() > 1 && !read_heading(heading).names_quantity;
  });
  const auto is_unit = [&](std::size_t at) {
    return at < layout.columns.size() && layout.columns[at].role == Role::unit;
  };
  for (Column& column : layout.columns) {
    if (column.unit_column && !is_unit(*column.unit_column)) column.unit_column.reset();
    if (column.role != Role::measurement || column.stated || column.meaning.unit != Unit::none) continue;
    const auto fits = [&](std::size_t at) { return suits(column.meaning.quantity, first_unit(layout.table, at)); };
    if (column.unit_column || std::ranges::count_if(units, fits) != 1) continue;
    column.unit_column = *std::ranges::find_if(units, fits);
    column.meaning.unit = *parse_unit(first_unit(layout.table, *column.unit_column));
  }
}

// A bare % is humidity only beside a temperature, under the same name or a channel's number.
void find_humidity_by_unit(std::vector<Column>& columns) {
  std::set<std::string> with_temperature;
  std::set<std::string> with_humidity;
  for (const Column& column : columns) {
    if (column.role != Role::measurement) continue;
    if (column.meaning.quantity == Quantity::temperature) with_temperature.insert(column.meaning.rest);
    if (column.meaning.quantity == Quantity::rh) with_humidity.insert(column.meaning.rest);
  }
  for (Column& column : columns) {
    if (column.role != Role::unknown || column.meaning.unit != Unit::percent || column.meaning.names_quantity) continue;
    const std::string& rest = column.meaning.rest;
    const bool is_channel = is_channel_number(rest) && !with_temperature.empty() && with_humidity.empty();
    if (!is_channel && (!with_temperature.contains(rest) || with_humidity.contains(rest))) continue;
    column.role = Role::measurement;
    column.meaning.quantity = Quantity::rh;
  }
}

// One value a row, with its quantity named in other cells: time, sensor, quantity, value, unit.
void find_labelled_values(Layout& layout) {
  const auto value = std::ranges::find_if(layout.columns, [](const Column& c) { return names_value(c.heading); });
  const auto is_other_measurement = [&](const Column& column) {
    return column.role == Role::measurement && (&column != &*value || column.stated || column.meaning.names_quantity);
  };
  if (value == layout.columns.end() || std::ranges::any_of(layout.columns, is_other_measurement)) return;
  if (read_heading(value->heading).quantity) return;
  for (std::size_t at = 0; at < layout.columns.size(); ++at) {
    Column& column = layout.columns[at];
    if ((column.role != Role::unknown && column.role != Role::unit) || &column == &*value) continue;
    if (std::ranges::any_of(layout.table.sample,
                            [at](const Row& row) { return read_heading(row[at]).quantity.has_value(); })) {
      column.role = Role::label;
      value->role = Role::value;
    }
  }
}

bool holds_sensors(const Table& table, std::size_t column, SensorWord word) {
  std::set<std::string_view> names;
  std::set<std::pair<std::string_view, std::string_view>> times;
  std::size_t filled = 0;
  bool all_numbers = true;
  for (const Row& row : table.sample) {
    times.emplace(row[table.time.date], table.time.more.empty() ? "" : row[table.time.more.front()]);
    if (row[column].empty()) continue;
    names.insert(row[column]);
    all_numbers &= parse_cell(row[column]).has_value();
    ++filled;
  }
  const bool never_repeats = names.size() == filled && times.size() == table.sample.size();
  if (filled * 2 <= table.sample.size()) return false;
  if (word == SensorWord::vague) return !never_repeats && (names.size() == 1 || !all_numbers || times.size() < filled);
  const bool counts_rows = never_repeats && all_numbers && filled > 1;
  return !counts_rows;
}

void find_sensor_column(Layout& layout) {
  if (!layout.columns_with(Role::sensor).empty()) return;
  std::optional<std::pair<SensorWord, std::size_t>> best;
  for (const std::size_t at : layout.columns_with(Role::unknown)) {
    const auto word = names_sensor(layout.columns[at].heading);
    if (word && (!best || *word < best->first) && holds_sensors(layout.table, at, *word)) best = {*word, at};
  }
  if (!best) return;
  const std::size_t next = best->second + 1;
  layout.columns[best->second].role = Role::sensor;
  const bool is_own_export = next < layout.columns.size() && layout.columns[next].heading == "name";
  if (is_own_export && layout.columns[next].role == Role::unknown) layout.columns[next].role = Role::title;
}

void assign_roles(Layout& layout, const Options& options) {
  const Table& table = layout.table;
  layout.columns.clear();
  for (std::size_t at = 0; at < std::max(table.width(), table.sample.front().width()); ++at) {
    layout.columns.push_back(read_column(table, at));
    for (const ColumnChoice& choice : options.columns) {
      if (table.is_chosen(choice, at)) apply_choice(layout.columns.back(), choice);
    }
  }
  find_humidity_by_unit(layout.columns);
  find_labelled_values(layout);
  share_unit_columns(layout);
  find_sensor_column(layout);
}

std::size_t count_whole_numbers(const Row& row, std::size_t from,
                                bool (*is_whole)(std::string_view) = is_whole_number) {
  std::size_t end = from;
  while (is_whole(row[end])) ++end;
  return end - from;
}

// As the hundredths of a number do from row to row, and a climate hardly does.
bool leaps(const Table& table, std::size_t column) {
  const auto far_apart = [column](const Row& one, const Row& next) {
    const auto from = parse_cell(one[column]);
    const auto to = parse_cell(next[column]);
    return from && to && std::abs(to->value - from->value) > 20;
  };
  return std::ranges::adjacent_find(table.sample, far_apart) != table.sample.end();
}

Failure refuse_split(std::size_t line, bool can_be_mended, const Options& options) {
  return invalid(
      "Line {} has more numbers than headings for them, as if decimal commas had split each number in two. Export the "
      "file again with semicolons, or give {} if its numbers are whole{}.",
      line, options.suggest("decimal", "point"),
      can_be_mended ? fmt::format(", or {} if each has decimals", options.suggest("decimal", "comma")) : "");
}

enum class Marks : std::uint8_t { none, on_whole_numbers, with_fractions };

Marks marks_in(const Table& table, const std::vector<std::size_t>& columns) {
  Marks marks = Marks::none;
  for (const Row& row : table.sample) {
    for (const std::size_t at : columns) {
      if (parse_cell(row[at]).value_or(Number{0}).mark == 0) continue;
      if (!has_whole_value(row[at])) return Marks::with_fractions;
      marks = Marks::on_whole_numbers;
    }
  }
  return marks;
}

// 17,97,53,24 under "Temperature,RH" is 17.97 and 53.24, and must never become 17 and 97.
// A spreadsheet that has saved such a file again has dropped the 0 of 13,08, and may write 13.0,8.0, so then it can
// only be refused.
Result<> find_split_decimals(Layout& layout, bool has_commas, const Options& options) {
  const Table& table = layout.table;
  const auto values = layout.columns_with(Role::measurement);
  if (values.empty() || table.header.empty() || options.decimal_mark == '.') return {};
  const Marks marks = marks_in(table, values);
  if (marks == Marks::with_fractions) return {};
  const bool has_marks = marks == Marks::on_whole_numbers;

  const std::size_t first = values.front();
  const std::size_t header_cells = table.header.back().cells.size();
  const auto run_in = [&](const Row& row) {
    return count_whole_numbers(row, first, has_marks ? has_whole_value : is_whole_number);
  };
  const Row& widest = *std::ranges::max_element(table.sample, {}, run_in);
  const std::size_t run = run_in(widest);
  const std::size_t last = first + run - 1;
  const bool overflows = run >= 2 && (last >= layout.columns.size() || layout.columns[last].role == Role::unknown);
  const SplitDecimals split{first, run / 2};
  if (has_commas && !has_marks && overflows && run % 2 == 0 && widest.cells.size() == header_cells + split.numbers &&
      (split.numbers > 1 || options.decimal_mark == ',') &&
      std::ranges::all_of(table.sample, [&](Row row) { return split.mend(row); })) {
    layout.split_decimals = split;
    for (Row& row : layout.table.sample) split.mend(row);
    assign_roles(layout, options);
    return {};
  }
  const auto is_known = [](const Column& column) {
    return column.role == Role::measurement || column.role == Role::ignored;
  };
  const auto known =
      std::find_if_not(layout.columns.begin() + static_cast<std::ptrdiff_t>(first), layout.columns.end(), is_known) -
      layout.columns.begin();
  const bool is_doubled = run >= 4 && run == 2 * (static_cast<std::size_t>(known) - first);
  const bool is_too_wide =
      widest.width() > table.width() || (has_commas && overflows && widest.cells.size() > header_cells);
  if (run < 2 || (!is_too_wide && !is_doubled)) return {};
  if (has_marks && (run < 2 * values.size() || (!is_too_wide && !leaps(table, first + 1)))) return {};
  return refuse_split(widest.line, has_commas && !has_marks, options);
}

// Between spaces, one heading can stand over a date and its time of day.
Result<> align_headings(Layout& layout, const Options& options) {
  Table& table = layout.table;
  const std::size_t cells = std::ranges::max(table.sample, {}, &Row::width).width();
  if (table.width() + table.time.more.size() == cells && !table.time.more.empty()) {
    for (Row& row : table.header) {
      for (const std::size_t at : table.time.more) {
        if (at <= row.cells.size()) row.cells.emplace(row.cells.begin() + static_cast<std::ptrdiff_t>(at));
      }
    }
    assign_roles(layout, options);
  }
  layout.needs_full_rows = true;
  if (table.width() == cells) return {};
  return invalid("The columns are separated by spaces, and {} headings stand over {} cells. Export the file as CSV.",
                 table.width(), cells);
}

using Labels = std::map<std::size_t, std::string>;  // by column

// No sensor may have a quantity twice, and a humidity must not lose its temperature to a sensor of another name.
bool tells_apart(const Layout& layout, const Labels& labels) {
  std::map<std::string, std::set<Quantity>> sensors;
  for (const auto& [at, label] : labels) {
    if (!sensors[to_lower(label)].insert(*layout.columns[at].meaning.quantity).second) return false;
  }
  const auto has_lone = [&](Quantity one, Quantity other) {
    return std::ranges::any_of(
        sensors, [=](auto& sensor) { return sensor.second.contains(one) && !sensor.second.contains(other); });
  };
  return !has_lone(Quantity::rh, Quantity::temperature) || !has_lone(Quantity::temperature, Quantity::rh);
}

// The same temperature in two scales is one measurement.
void drop_second_scales(Layout& layout) {
  std::map<std::pair<Quantity, std::string>, Unit> seen;
  for (const std::size_t at : layout.columns_with(Role::measurement)) {
    Column& column = layout.columns[at];
    const std::string_view group = layout.table.groups.empty() ? "" : layout.table.groups.front()[at];
    if (!is_temperature(column.meaning.unit) || column.stated) continue;
    const auto first =
        seen.emplace(std::pair{*column.meaning.quantity, column.meaning.rest + std::string{group}}, column.meaning.unit)
            .first;
    if (first->second != column.meaning.unit) column.role = Role::ignored;
  }
}

Failure refuse_twins(const Layout& layout, const Options& options) {
  std::map<Quantity, std::size_t> first_with;
  for (const std::size_t at : layout.columns_with(Role::measurement)) {
    const auto [first, is_new] = first_with.emplace(*layout.columns[at].meaning.quantity, at);
    if (is_new) continue;
    const std::string_view key = info(first->first).name;
    return invalid(
        "Both {} and {} hold {}, and the headings do not tell which columns belong to one sensor. Name each column's "
        "sensor, as in {}, or leave one out with {}.",
        layout.describe(first->second), layout.describe(at), key,
        options.suggest("column", fmt::format("{}:{}:store", at + 1, key)),
        options.suggest("column", fmt::format("{}:ignore", at + 1)));
  }
  return invalid("Name the sensor of every column that holds readings, or of none.");
}

// A quantity that stands twice means several sensors, named in the headings or in a row above them.
Result<> name_sensors(Layout& layout, const Options& options) {
  drop_second_scales(layout);
  const auto values = layout.columns_with(Role::measurement);
  const auto try_labels = [&](auto label_of) {
    Labels labels;
    for (const std::size_t at : values) {
      labels[at] = layout.columns[at].sensor.empty() ? std::string{label_of(at)} : layout.columns[at].sensor;
    }
    const bool all_given = std::ranges::none_of(values, [&](auto at) { return layout.columns[at].sensor.empty(); });
    if (!all_given && !tells_apart(layout, labels)) return false;
    for (auto& [at, label] : labels) layout.columns[at].sensor = std::move(label);
    return true;
  };
  if (try_labels([](std::size_t) { return ""; })) return {};
  for (const Row& group : layout.table.groups) {
    const bool is_full = std::ranges::none_of(values, [&](auto at) { return group[at].empty(); });
    if (is_full && try_labels([&](std::size_t at) { return group[at]; })) return {};
  }
  if (try_labels([&](std::size_t at) { return layout.columns[at].meaning.rest; })) return {};
  return refuse_twins(layout, options);
}

Result<> check_choices(const Layout& layout, const Options& options) {
  for (const ColumnChoice& choice : options.columns) {
    std::size_t at = 0;
    while (at < layout.columns.size() && !layout.table.is_chosen(choice, at)) ++at;
    if (at == layout.columns.size()) {
      return invalid("The table has no column {}. Give a heading, or a number from 1 to {}.", quote(choice.column),
                     layout.columns.size());
    }
    if ((choice.role == "time") != (layout.columns[at].role == Role::time)) {
      return invalid("The role {} does not suit {}, whose first cell is {}.", choice.role, layout.describe(at),
                     quote(layout.table.sample.front()[at]));
    }
  }
  return {};
}

Failure refuse_unknown_columns(const Layout& layout, const Options& options) {
  std::vector<std::string> listed;
  std::optional<std::size_t> first;
  for (std::size_t at = 0; at < layout.columns.size() && listed.size() < 8; ++at) {
    if (layout.columns[at].role == Role::time || !parse_cell(layout.table.sample.front()[at])) continue;
    listed.push_back(layout.describe(at));
    if (!first || (*first <= layout.table.time.date && at > layout.table.time.date))
      first = at + 1;  // not a row number
  }
  if (!first) return invalid("Line {} has a date, but no number beside it.", layout.table.sample.front().line);
  return invalid(
      "No heading names a temperature, humidity, light or CO2. There are numbers in {}. Say what each holds, as in {} "
      "and {}.",
      join(listed, ", "), options.suggest("column", fmt::format("{}:temperature_c", *first)),
      options.suggest("column", fmt::format("{}:rh_pct", *first + 1)));
}

// Beside a temperature with no humidity, or the other way round, a nameless column may well be the missing half.
Result<> check_nameless_columns(const Layout& layout, const Options& options) {
  const auto has = [&layout](Quantity quantity) {
    return std::ranges::any_of(layout.columns, [quantity](const Column& column) {
      return column.role == Role::measurement && column.meaning.quantity == quantity;
    });
  };
  const bool lacks_rh = !has(Quantity::rh);
  if (has(Quantity::temperature) != lacks_rh) return {};
  for (const std::size_t at : layout.columns_with(Role::unknown)) {
    const Heading& meaning = layout.columns[at].meaning;
    const bool is_nameless = meaning.unit == Unit::none && is_channel_number(layout.columns[at].heading);
    const auto is_plausible = [at](const Row& row) {
      const auto number = parse_cell(row[at]);
      return number && number->value > -50 && number->value <= 110;
    };
    if (at < layout.table.time.date || !most_rows(layout.table, is_plausible)) continue;
    const bool may_be_rh = lacks_rh && meaning.unit == Unit::percent;
    if (!is_nameless && !may_be_rh) continue;
    return invalid("The heading of {} does not tell what it holds. Say so, as in {}, or give {}.", layout.describe(at),
                   options.suggest("column", fmt::format("{}:{}", at + 1, lacks_rh ? "rh_pct" : "temperature_c")),
                   options.suggest("column", fmt::format("{}:ignore", at + 1)));
  }
  return {};
}

Result<> check_alignment(const Layout& layout) {
  for (const std::size_t at : layout.columns_with(Role::time)) {
    const std::string& heading = layout.columns[at].heading;
    if (names_time(heading) || !read_heading(heading).names_quantity || heading.size() == 1) continue;
    return invalid("The headings do not line up with the cells: {} holds times. Give every column a heading.",
                   layout.describe(at));
  }
  return {};
}

}  // namespace

bool SplitDecimals::mend(Row& row) const {
  const std::size_t run = count_whole_numbers(row, first_column);
  if (run != 2 * numbers) {
    for (std::size_t at = first_column; at < first_column + 2 * numbers; ++at) {
      if (parse_cell(row[at])) return false;
    }
    return true;  // an event
  }
  for (std::size_t at = first_column; at < first_column + numbers; ++at) {
    row.cells[at].append(".").append(row.cells[at + 1]);
    row.cells.erase(row.cells.begin() + static_cast<std::ptrdiff_t>(at) + 1);
  }
  return true;
}

std::vector<std::size_t> Layout::columns_with(Role role) const {
  std::vector<std::size_t> found;
  for (std::size_t at = 0; at < columns.size(); ++at) {
    if (columns[at].role == role) found.push_back(at);
  }
  return found;
}

bool Layout::has_values() const {
  return !columns_with(Role::measurement).empty() || !columns_with(Role::value).empty();
}

std::string Layout::describe(std::size_t column) const {
  const std::string& heading = columns.at(column).heading;
  return heading.empty() ? fmt::format("column {}", column + 1)
                         : fmt::format("column {} ({})", column + 1, quote(heading));
}

std::optional<Layout> sketch_layout(std::vector<Table> tables, const Options& options) {
  std::optional<Layout> best;
  const auto merit = [](const Layout& layout) { return std::pair{layout.has_values(), layout.table.sample.size()}; };
  for (Table& table : tables) {
    Layout layout{std::move(table)};
    assign_roles(layout, options);
    // A date in words is more exact than the serial number beside it.
    const bool is_twin = best && best->has_values() && best->table.sample[0].line == layout.table.sample[0].line;
    if (layout.has_values() && layout.table.time_is_named()) return is_twin ? best : layout;
    if (!best || merit(layout) > merit(*best)) best = std::move(layout);
  }
  return best;
}

Result<Layout> settle_layout(Layout layout, std::optional<Separator> separator, const Options& options) {
  if (!layout.has_values()) return refuse_unknown_columns(layout, options);
  const char mark = separator ? separator->mark : '\0';
  const Result<> verdict =
      mark == ' ' ? align_headings(layout, options) : find_split_decimals(layout, mark == ',', options);
  return verdict.and_then([&] { return check_alignment(layout); })
      .and_then([&] { return check_choices(layout, options); })
      .and_then([&] { return check_nameless_columns(layout, options); })
      .and_then([&] { return name_sensors(layout, options); })
      .map([&] { return std::move(layout); });
}

}  // namespace dewline::logger
