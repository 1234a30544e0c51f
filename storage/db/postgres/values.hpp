// Parameters and results in PostgreSQL's binary format.
#pragma once

#include <libpq-fe.h>

#include <memory>
#include <string>

#include "storage/db/sql.hpp"

namespace dewline::storage::postgres {

inline constexpr Oid unknown_type = 0;  // of a NULL

Oid type_of(const Parameter& parameter);
Oid array_type_of(Oid element_type);

using Value = std::optional<std::string>;  // empty for a NULL

Value encode(const Parameter& parameter);
Value encode_array(Oid element_type, std::span<const Value> elements);

// A copy keeps the whole answer alive.
class AnswerRow final : public Row {
 public:
  AnswerRow(std::shared_ptr<const PGresult> answer, int row) : answer_(std::move(answer)), row_(row) {}

 private:
  bool is_null(int column) const override { return PQgetisnull(answer_.get(), row_, column) == 1; }
  std::int64_t integer(int column) const override;
  double real(int column) const override;
  std::string_view bytes(int column) const override;  // valid until the next call
  std::string_view raw(int column) const;

  std::shared_ptr<const PGresult> answer_;
  int row_;
  mutable std::string unescaped_;
};

}  // namespace dewline::storage::postgres
