#include "storage/db/postgres/batch.hpp"

#include <algorithm>

namespace dewline::storage::postgres {
namespace {

std::vector<std::int64_t> numbers_in(std::span<const Parameter> parameters) {
  std::vector<std::int64_t> numbers(parameters.size());
  std::ranges::transform(parameters, numbers.begin(), [](const Parameter& one) { return std::get<std::int64_t>(one); });
  return numbers;
}

}  // namespace

bool Batch::can_take(std::span<const Parameter> parameters) {
  const auto is_integer = [](const Parameter& one) { return std::holds_alternative<std::int64_t>(one); };
  return !parameters.empty() && std::ranges::all_of(parameters, is_integer);
}

bool Batch::answer(std::string_view sql, std::span<const Parameter> parameters, const Connection::OnRow& on_row) const {
  const auto statement = statements_.find(sql);
  if (statement == statements_.end()) return false;
  const auto found = statement->second.answered.find(numbers_in(parameters));
  if (found == statement->second.answered.end()) return false;
  for (const AnswerRow& row : found->second) on_row(row);
  return true;
}

void Batch::want(std::string_view sql, std::span<const Parameter> parameters) {
  statements_[std::string{sql}].wanted.insert(numbers_in(parameters));
}

void Batch::send() {
  for (auto& [sql, statement] : statements_) {
    for (const Numbers& numbers : statement.wanted) {
      auto& rows = statement.answered[numbers];
      connection_.run_later(sql, std::vector<Parameter>(numbers.begin(), numbers.end()),
                            [&rows](const Row& row) { rows.push_back(dynamic_cast<const AnswerRow&>(row)); });
    }
    statement.wanted.clear();
  }
  connection_.flush();
}

}  // namespace dewline::storage::postgres
