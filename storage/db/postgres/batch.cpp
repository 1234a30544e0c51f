#include "storage/db/postgres/batch.hpp"

#include <algorithm>

namespace dewline::storage::postgres {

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
  for (const AnswerRow& row : found->second) on_row(row);
  return true;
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
