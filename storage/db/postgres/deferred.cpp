#include "storage/db/postgres/deferred.hpp"

#include <algorithm>
#include <utility>

#include "storage/db/postgres/dialect.hpp"

namespace dewline::storage::postgres {
namespace {

void append(Calls& calls, std::span<const Parameter> parameters, const Connection::OnRow& on_row) {
  calls.types.resize(parameters.size(), unknown_type);
  calls.values.resize(parameters.size());
  for (std::size_t at = 0; at < parameters.size(); ++at) {
    if (calls.types[at] == unknown_type) calls.types[at] = type_of(parameters[at]);
    calls.values[at].push_back(encode(parameters[at]));
  }
  calls.on_rows.push_back(on_row);
}

bool has_same_types(const Calls& calls, std::span<const Parameter> parameters) {
  return std::ranges::equal(calls.types, parameters, [](Oid type, const Parameter& parameter) {
    return type == type_of(parameter) || type == unknown_type || type_of(parameter) == unknown_type;
  });
}

}  // namespace

bool Deferred::Joinable::admits(std::span<const Parameter> parameters) {
  std::vector<Value> key(key_size);
  std::ranges::transform(parameters.first(key_size), key.begin(), encode);
  return key.empty() || keys.insert(std::move(key)).second;
}

void Deferred::add(std::string_view sql, std::span<const Parameter> parameters, const Connection::OnRow& on_row) {
  if (const auto open = joinable_.find(sql); open != joinable_.end()) {
    Calls& calls = statements_[open->second.index];
    if (has_same_types(calls, parameters) && open->second.admits(parameters)) {
      append(calls, parameters, on_row);
      return;
    }
  }
  add_alone(sql, parameters, on_row);
  if (const auto key_size = key_size_in_arrays(sql)) {
    statements_.back().takes_arrays = true;
    (joinable_[std::string{sql}] = {statements_.size() - 1, *key_size}).admits(parameters);
  }
}

void Deferred::add_alone(std::string_view sql, std::span<const Parameter> parameters, const Connection::OnRow& on_row) {
  append(statements_.emplace_back(Calls{std::string{sql}}), parameters, on_row);
}

std::vector<Calls> Deferred::take() {
  joinable_.clear();
  return std::exchange(statements_, {});
}

}  // namespace dewline::storage::postgres
