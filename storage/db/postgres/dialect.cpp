#include "storage/db/postgres/dialect.hpp"

#include <algorithm>
#include <vector>

#include "core/base/text.hpp"
#include "storage/series/calendar.hpp"

namespace dewline::storage::postgres {
namespace {

constexpr std::string_view values_word = "VALUES (";

struct Numbered {
  std::string sql;
  int parameter_count = 0;
};

// With an array, the hours of a day are one scan of an index, whatever the statistics say.
Numbered number_parameters(std::string sql, std::string_view prefix) {
  for (std::size_t at = 0; (at = sql.find(within_day, at)) != std::string::npos;) {
    sql.replace(at, within_day.size(), "hour = ANY (ARRAY(SELECT ? * 24 + hour FROM hour_of_day))");
  }
  Numbered numbered;
  bool is_quoted = false;
  for (const char c : sql) {
    is_quoted = is_quoted != (c == '\'');
    numbered.sql += c == '?' && !is_quoted ? fmt::format("{}{}", prefix, ++numbered.parameter_count) : std::string{c};
  }
  return numbered;
}

bool is_query(std::string_view sql) { return trim(sql).starts_with("SELECT") || trim(sql).starts_with("WITH"); }

// What follows `opening`, up to the next closing bracket.
std::string_view list_after(std::string_view sql, std::string_view opening) {
  const std::size_t at = sql.find(opening);
  if (at == std::string_view::npos) return {};
  sql.remove_prefix(at + opening.size());
  return sql.substr(0, sql.find(')'));
}

}  // namespace

std::string translate(std::string_view sql) { return number_parameters(std::string{sql}, "$").sql; }

// The OFFSET keeps the planner from merging the SELECT with the rest, so it runs by its usual plan.
std::string translate_for_arrays(std::string_view sql) {
  const auto [once, parameter_count] = number_parameters(std::string{sql}, "given.p");
  std::vector<std::string> arrays;
  std::string names;
  for (int number = 1; number <= parameter_count; ++number) {
    arrays.push_back(fmt::format("${}", number));
    names += fmt::format("p{}, ", number);
  }
  const std::string given = fmt::format("unnest({}) WITH ORDINALITY AS given ({}place)", join(arrays, ", "), names);
  if (is_query(sql))
    return fmt::format("SELECT found.*, given.place FROM {}, LATERAL ({} OFFSET 0) AS found", given, once);
  const std::size_t at = once.find(values_word);
  return fmt::format("{}SELECT {} FROM {}{}", once.substr(0, at), list_after(once, values_word), given,
                     once.substr(once.find(')', at) + 1));
}

std::optional<std::size_t> key_size_in_arrays(std::string_view sql) {
  const auto has = [sql](std::string_view part) { return sql.find(part) != std::string_view::npos; };
  if (!has("?")) return std::nullopt;
  if (is_query(sql)) return 0;
  const std::string_view values = list_after(sql, values_word);
  if (!trim(sql).starts_with("INSERT") || values.empty() || values.find('(') != std::string_view::npos ||
      has("RETURNING"))
    return std::nullopt;
  if (!has("DO UPDATE")) return 0;
  const std::string_view key = list_after(sql, "ON CONFLICT (");
  if (key.empty() || !list_after(sql, "(").starts_with(key)) return std::nullopt;
  return std::ranges::count(key, ',') + 1;
}

}  // namespace dewline::storage::postgres
