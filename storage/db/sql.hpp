// The seam between the stores, which write portable SQL with `?` for parameters, and a database engine.
#pragma once

#include <any>
#include <array>
#include <cstdint>
#include <functional>
#include <list>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

#include "core/base/bytes.hpp"
#include "core/base/time.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::storage {

using Parameter = std::variant<std::nullptr_t, std::int64_t, double, std::string_view, ByteView>;

template <class T>
inline constexpr bool is_optional = false;
template <class T>
inline constexpr bool is_optional<std::optional<T>> = true;

// Refers to `value`'s text or bytes without copying them.
template <class T>
Parameter to_parameter(const T& value) {
  if constexpr (is_optional<T>) {
    return value ? to_parameter(*value) : Parameter{};
  } else if constexpr (std::is_same_v<T, Time>) {
    return to_unix(value);
  } else if constexpr (std::is_same_v<T, Seconds>) {
    return std::int64_t{value.count()};
  } else if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
    return static_cast<std::int64_t>(value);
  } else {
    return Parameter{value};
  }
}

class Row {
 public:
  virtual ~Row() = default;

  template <class T>
  T get(int column) const {
    if constexpr (is_optional<T>) {
      return is_null(column) ? T{} : T{get<typename T::value_type>(column)};
    } else if constexpr (std::is_same_v<T, Time> || std::is_same_v<T, Seconds>) {
      return T{Seconds{integer(column)}};
    } else if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
      return static_cast<T>(integer(column));
    } else if constexpr (std::is_same_v<T, double>) {
      return real(column);
    } else {
      const std::string_view content = bytes(column);
      return T(content.begin(), content.end());
    }
  }

  // Reads the columns in order.
  template <class... Targets>
  void read(Targets&... targets) const {
    int column = 0;
    ((targets = get<Targets>(column++)), ...);
  }

 private:
  virtual bool is_null(int column) const = 0;
  virtual std::int64_t integer(int column) const = 0;
  virtual double real(int column) const = 0;
  virtual std::string_view bytes(int column) const = 0;
};

// Used by one thread at a time. Throws `Unavailable` when the engine cannot go on, and std::logic_error for a
// statement that is wrong or breaks a constraint.
class Connection {
 public:
  using OnRow = std::function<void(const Row&)>;

  virtual ~Connection() = default;

  // Returns the number of rows changed. `sql` is cached, so it must not be made from values. `on_row` may run other
  // statements, but not this one.
  virtual std::int64_t run(std::string_view sql, std::span<const Parameter> parameters, const OnRow& on_row) = 0;

  // `run` for a statement that can wait until the next `run`, `flush` or `commit`, which then throws its errors. Over a
  // network, all that wait share a round trip, and the calls of one SELECT or INSERT become one statement. So a call
  // may overtake those of other statements, which must not matter to it.
  virtual void run_later(std::string_view sql, std::span<const Parameter> parameters, const OnRow& on_row) {
    run(sql, parameters, on_row);
  }
  virtual void flush() {}

  // Each calls `forget`, except that `begin_write` need not if no other connection has committed since this one did.
  virtual void begin_read() = 0;
  virtual void begin_write() = 0;
  // For a write that changes only these sensors' own rows, or creates them. It need not keep other such writes out.
  virtual void begin_write_to(const std::set<std::string_view>& /*sensor_ids*/) { begin_write(); }
  virtual void commit() = 0;
  virtual void roll_back() noexcept = 0;  // harmless when no transaction is open

  // Gives some free pages back to the file system, and says whether there were any.
  virtual bool release_space() = 0;

  // A store's cache on this connection, one for each type. It is cleared whenever the database may have changed in
  // another way, so a store need only keep it in step with its own writes.
  template <class Memo>
  Memo& memo() {
    for (std::any& held : memos_) {
      if (Memo* found = std::any_cast<Memo>(&held)) return *found;
    }
    return memos_.emplace_back().emplace<Memo>();
  }
  void forget() { memos_.clear(); }

 private:
  std::list<std::any> memos_;
};

// Returns the number of rows changed.
template <class... Args>
std::int64_t execute(Transaction& tx, std::string_view sql, const Args&... args) {
  return tx.connection().run(sql, std::array<Parameter, sizeof...(Args)>{to_parameter(args)...}, {});
}

// See `Connection::run_later`. The arguments are copied at once, but what `on_row` refers to must last until the flush.
template <class... Args>
void select_later(const Snapshot& snapshot, const Connection::OnRow& on_row, std::string_view sql,
                  const Args&... args) {
  snapshot.connection().run_later(sql, std::array<Parameter, sizeof...(Args)>{to_parameter(args)...}, on_row);
}

template <class... Args>
void execute_later(Transaction& tx, std::string_view sql, const Args&... args) {
  select_later(tx, {}, sql, args...);
}

inline void flush(const Snapshot& snapshot) { snapshot.connection().flush(); }

// What `from_row` makes of each row.
template <class FromRow, class... Args>
auto select_all(const Snapshot& snapshot, FromRow from_row, std::string_view sql, const Args&... args) {
  std::vector<std::invoke_result_t<FromRow, const Row&>> rows;
  snapshot.connection().run(sql, std::array<Parameter, sizeof...(Args)>{to_parameter(args)...},
                            [&](const Row& row) { rows.push_back(from_row(row)); });
  return rows;
}

// For a statement that gives at most one row.
template <class FromRow, class... Args>
auto select_one(const Snapshot& snapshot, FromRow from_row, std::string_view sql, const Args&... args) {
  std::optional<std::invoke_result_t<FromRow, const Row&>> found;
  snapshot.connection().run(sql, std::array<Parameter, sizeof...(Args)>{to_parameter(args)...},
                            [&](const Row& row) { found = from_row(row); });
  return found;
}

// A `from_row` for a single column.
template <class T>
T only_column(const Row& row) {
  return row.get<T>(0);
}

// For a statement that gives at most one value. Empty if there is no row, or the value is NULL.
template <class T, class... Args>
std::optional<T> select_value(const Snapshot& snapshot, std::string_view sql, const Args&... args) {
  return select_one(snapshot, only_column<std::optional<T>>, sql, args...).value_or(std::nullopt);
}

// LIMIT takes a signed number.
inline std::int64_t row_limit(std::size_t limit) {
  return static_cast<std::int64_t>(std::min<std::size_t>(limit, INT32_MAX));
}

}  // namespace dewline::storage
