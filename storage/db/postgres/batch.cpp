#include "storage/db/postgres/batch.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "storage/db/postgres/values.hpp"

namespace dewline::storage::postgres {
namespace {

// Takes an array for each parameter, and adds to each row the place of its parameters in them, from 1. The OFFSET keeps
// the planner from merging the subquery with the rest, so it runs for one place after another, by its usual plan.
std::string for_each_place(std::string_view sql, std::size_t parameter_count) {
  std::vector<std::string> arrays(parameter_count, "?::bigint[]");
  std::string names;
  for (std::size_t number = 1; number <= parameter_count; ++number) names += fmt::format("p{}, ", number);
  std::string subquery;
  for (const char c : in_our_dialect(sql)) subquery += c == '$' ? "given.p" : std::string{c};
  return fmt::format(
      "SELECT found.*, given.place FROM unnest({}) WITH ORDINALITY AS given ({}place), LATERAL ({} OFFSET 0) AS found",
      join(arrays, ", "), names, subquery);
}

}  // namespace

bool Batch::can_take(std::span<const Parameter> parameters) {
  const auto is_integer = [](const Parameter& one) { return std::holds_alternative<std::int64_t>(one); };
  return !parameters.empty() && std::ranges::all_of(parameters, is_integer);
}

bool Batch::run(std::string_view sql, std::span<const Parameter> parameters, const Connection::OnRow& on_row) {
  auto known = statements_.find(sql);
  if (known == statements_.end()) known = statements_.try_emplace(std::string{sql}).first;
  Statement& statement = known->second;
  Numbers numbers(parameters.size());
  std::ranges::transform(parameters, numbers.begin(), [](const Parameter& one) { return std::get<std::int64_t>(one); });
  const auto found = statement.answered.find(numbers);
  if (found == statement.answered.end()) {
    statement.wanted.insert(std::move(numbers));
    return false;
  }
  const Rows& rows = found->second;
  for (int row = rows.first; row < rows.first + rows.count; ++row) on_row(AnswerRow{rows.answer, row});
  return true;
}

void Batch::send() {
  for (auto& [sql, statement] : statements_) {
    if (!statement.wanted.empty()) send(sql, statement);
  }
}

void Batch::send(std::string_view sql, Statement& statement) {
  std::vector<std::string> arrays(statement.wanted.begin()->size());
  for (const Numbers& numbers : statement.wanted) {
    for (std::size_t at = 0; at < arrays.size(); ++at)
      arrays[at].append(arrays[at].empty() ? "{" : ",").append(std::to_string(numbers[at]));
  }
  std::vector<Parameter> parameters;
  parameters.reserve(arrays.size());
  for (std::string& array : arrays) parameters.emplace_back(std::string_view{array += '}'});
  const PGresult* answer =
      answers_.emplace_back(answer_to(connection_, for_each_place(sql, arrays.size()), parameters)).get();

  const auto place_of = [answer](int row) { return AnswerRow{answer, row}.get<int>(PQnfields(answer) - 1); };
  int row = 0;
  for (int place = 1; const Numbers& numbers : statement.wanted) {
    const int first = row;
    while (row < PQntuples(answer) && place_of(row) == place) ++row;
    statement.answered.emplace(numbers, Rows{answer, first, row - first});
    ++place;
  }
  if (row != PQntuples(answer)) throw std::logic_error{"The rows of a batch came out of order"};
  statement.wanted.clear();
}

}  // namespace dewline::storage::postgres
