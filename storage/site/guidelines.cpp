#include "storage/site/guidelines.hpp"

#include "storage/db/sql.hpp"
#include "storage/db/survey.hpp"

namespace dewline::storage::guidelines {
namespace {

std::string select_applied(std::string_view condition) {
  return std::string{"SELECT key, space, starts_at, ends_at, definition, loan, loan_key FROM applied_guideline "}
      .append(condition)
      .append(" ORDER BY starts_at, key");
}

AppliedGuideline applied_from(const Row& row) {
  AppliedGuideline a;
  row.read(a.id, a.space, a.period.from, a.period.to, a.definition, a.loan, a.loan_key);
  return a;
}

}  // namespace

std::vector<std::string> definitions(const Snapshot& snapshot) {
  return select_all(snapshot, only_column<std::string>, "SELECT definition FROM guideline ORDER BY name");
}

void put(Transaction& tx, std::string_view name, std::string_view definition) {
  execute(tx,
          "INSERT INTO guideline (name, definition) VALUES (?, ?) "
          "ON CONFLICT (name) DO UPDATE SET definition = excluded.definition",
          name, definition);
}

bool remove(Transaction& tx, std::string_view name) {
  return execute(tx, "DELETE FROM guideline WHERE name = ?", name) > 0;
}

std::vector<AppliedGuideline> applied_to(const Snapshot& snapshot, SpaceKey space) {
  const auto by_space = [](const Snapshot& plain) {
    return Groups<SpaceKey, AppliedGuideline>{select_all(plain, applied_from, select_applied("")),
                                              &AppliedGuideline::space};
  };
  if (const auto* whole = Survey::once(snapshot, by_space)) return whole->of(space);
  return select_all(snapshot, applied_from, select_applied("WHERE space = ?"), space);
}

std::int64_t apply(Transaction& tx, const AppliedGuideline& applied) {
  return select_value<std::int64_t>(tx,
                                    "INSERT INTO applied_guideline (space, starts_at, ends_at, definition, loan, "
                                    "loan_key) VALUES (?, ?, ?, ?, ?, ?) RETURNING key",
                                    applied.space, applied.period.from, applied.period.to, applied.definition,
                                    applied.loan, applied.loan_key)
      .value();
}

void set_period(Transaction& tx, std::int64_t id, TimeRange period) {
  execute(tx, "UPDATE applied_guideline SET starts_at = ?, ends_at = ? WHERE key = ?", period.from, period.to, id);
}

void withdraw(Transaction& tx, std::int64_t id) { execute(tx, "DELETE FROM applied_guideline WHERE key = ?", id); }

}  // namespace dewline::storage::guidelines
