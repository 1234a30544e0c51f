#include "storage/db/copy.hpp"

#include "core/base/fingerprint.hpp"
#include "core/base/text.hpp"
#include "storage/db/catalog.hpp"
#include "storage/db/engine.hpp"

namespace dewline::storage {
namespace {

using Table = Tables::value_type;
using Value = std::variant<std::nullptr_t, std::int64_t, double, std::string, Bytes>;
using Values = std::vector<Value>;

constexpr std::string_view filled_by_migration = "hour_of_day";

template <class T>
Value read_as(const Row& row, int column) {
  auto value = row.get<std::optional<T>>(column);
  return value ? Value{std::move(*value)} : Value{};
}

Values values_of(const Row& row, const std::vector<Column>& columns) {
  Values values;
  for (int index = 0; const Column& column : columns) {
    auto* read = read_as<Bytes>;
    if (column.type == "INTEGER") read = read_as<std::int64_t>;
    if (column.type == "REAL") read = read_as<double>;
    if (column.type == "TEXT") read = read_as<std::string>;
    values.push_back(read(row, index++));
  }
  return values;
}

// A checksum of a table's rows that does not depend on their order.
struct Checksum {
  std::int64_t rows = 0;
  std::uint64_t sum = 0;
  bool operator==(const Checksum&) const = default;

  void add(const Values& row) {
    Fingerprint fingerprint;
    for (const Value& value : row) {
      fingerprint.add(value.index());
      if (const auto* number = std::get_if<std::int64_t>(&value)) fingerprint.add(*number);
      if (const auto* number = std::get_if<double>(&value))
        fingerprint.add(*number + 0.0);  // SQLite may turn -0 into 0
      if (const auto* text = std::get_if<std::string>(&value)) fingerprint.add(std::string_view{*text});
      if (const auto* bytes = std::get_if<Bytes>(&value)) {
        fingerprint.add(std::string_view{reinterpret_cast<const char*>(bytes->data()), bytes->size()});
      }
    }
    sum += static_cast<std::uint64_t>(fingerprint.value());
    ++rows;
  }
};

// Inserts many rows with each statement, to spare round trips.
class Loader {
 public:
  Loader(Connection& connection, const Table& table)
      : connection_(connection),
        start_(fmt::format(R"(INSERT INTO "{}" VALUES )", table.first)),
        places_(fmt::format("({})", join(std::vector<std::string>(table.second.size(), "?"), ","))) {}

  void add(Values row) {
    constexpr std::size_t rows_per_statement = 100;
    rows_.push_back(std::move(row));
    if (rows_.size() == rows_per_statement) flush();
  }

  void flush() {
    if (rows_.empty()) return;
    std::vector<Parameter> parameters;
    for (const Values& row : rows_) {
      for (const Value& value : row) {
        parameters.push_back(std::visit([](const auto& held) { return to_parameter(held); }, value));
      }
    }
    connection_.run(start_ + join(std::vector(rows_.size(), places_), ","), parameters, {});
    rows_.clear();
  }

 private:
  Connection& connection_;
  std::string start_;
  std::string places_;
  std::vector<Values> rows_;
};

std::int64_t count_rows(const Catalog& catalog, const Tables& tables) {
  std::int64_t rows = 0;
  for (const auto& [name, columns] : tables) {
    const std::string sql = fmt::format(R"(SELECT count(*) FROM "{}")", name);
    rows += select_value<std::int64_t>(Snapshot{catalog.connection()}, sql).value();
  }
  return rows;
}

Failure not_empty() {
  return fail(ErrorKind::conflict, "The destination is not empty. Copy into one that no server has started on.");
}

std::size_t format_of(const std::string& location) try {
  return Catalog{location}.format();
} catch (const Unavailable& error) {
  throw Unavailable{fmt::format("cannot open the database {}: {}", describe(location), error.what())};
}

Result<std::size_t> format_of_source(const std::string& from) {
  if (const auto found = check_exists(from); !found) return pass_on(found);
  const std::size_t format = format_of(from);
  if (format == 0) return invalid("{} is empty, or is another program's database.", describe(from));
  if (format <= newest_format()) return format;
  return invalid("{} was written by a newer Dewline (format {}; this program reads up to {}). Upgrade Dewline.",
                 describe(from), format, newest_format());
}

// An existing Dewline database is not migrated, since it may be in use, or be the source under another name.
Result<> prepare_destination(const std::string& to, std::size_t format) {
  const std::size_t found = check_exists(to) ? format_of(to) : 0;
  if (found == 0) return prepare(to, format);
  return found == format ? Result<>{} : not_empty();
}

class Copier {
 public:
  Copier(const std::string& from, const std::string& to, std::function<void(double)> on_progress)
      : from_(from), to_(to), on_progress_(std::move(on_progress)) {}

  Result<std::int64_t> run() {
    from_.connection().begin_read();
    to_.begin_loading();
    Tables tables = from_.tables();
    if (tables != to_.tables()) return invalid("The two databases have different tables. Was one changed by hand?");
    tables.erase(std::string{filled_by_migration});
    if (count_rows(to_, tables) > 0) {
      return not_empty();
    }
    total_rows_ = count_rows(from_, tables);
    last_keys_ = from_.last_keys();
    for (const Table& table : tables) {
      const Checksum original = transfer(table);
      if (read_back(table) != original) {
        return fail(ErrorKind::internal, "The table {} read back differently, so nothing was copied.", table.first);
      }
      if (const std::int64_t key = last_keys_[table.first]; key > 0) to_.set_last_key(table.first, key);
    }
    to_.finish_loading();
    return total_rows_;
  }

 private:
  Checksum transfer(const Table& table) {
    const bool has_key = table.second.front().name == "key";
    std::int64_t& last_key = last_keys_[table.first];
    Checksum checksum;
    Loader loader{to_.connection(), table};
    from_.scan(table.first, [&](const Row& row) {
      if (has_key) last_key = std::max(last_key, row.get<std::int64_t>(0));
      loader.add(take(row, table, checksum));
    });
    loader.flush();
    return checksum;
  }

  Checksum read_back(const Table& table) {
    Checksum checksum;
    to_.scan(table.first, [&](const Row& row) { take(row, table, checksum); });
    return checksum;
  }

  Values take(const Row& row, const Table& table, Checksum& checksum) {
    Values values = values_of(row, table.second);
    checksum.add(values);
    on_progress_(static_cast<double>(++rows_seen_) / static_cast<double>(2 * total_rows_));
    return values;
  }

  Catalog from_;
  Catalog to_;
  std::function<void(double)> on_progress_;
  LastKeys last_keys_;
  std::int64_t total_rows_ = 0;
  std::int64_t rows_seen_ = 0;
};

}  // namespace

Result<std::int64_t> copy(const std::string& from, const std::string& to,
                          const std::function<void(double fraction)>& on_progress) try {
  return format_of_source(from)
      .and_then([&](std::size_t format) { return prepare_destination(to, format); })
      .and_then([&] {
        return Copier{from, to, on_progress}.run();
      });
} catch (const InDoubt& error) {
  return fail(ErrorKind::unavailable, "The copy is either whole or empty, as its commit went unanswered: {}.",
              error.what());
} catch (const std::exception& error) {
  return fail(ErrorKind::unavailable, "Nothing was copied: {}.", error.what());
}

}  // namespace dewline::storage
