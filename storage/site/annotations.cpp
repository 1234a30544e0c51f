#include "storage/site/annotations.hpp"

#include "storage/db/sql.hpp"
#include "storage/db/survey.hpp"

namespace dewline::storage::annotations {
namespace {

std::string select(std::string_view condition) {
  return fmt::format(
      "SELECT key, kind, starts_at, ends_at, content, created_at, is_shared, coalesce(sensor, -space) "
      "FROM annotation WHERE {} AND kind = ? ORDER BY starts_at, key",
      condition);
}

Annotation from_row(const Row& row) {
  Annotation a;
  row.read(a.id, a.kind, a.period.from, a.period.to, a.text, a.created_at, a.is_shared);
  return a;
}

// By the key of the sensor, or that of the space, negated.
Groups<std::int64_t, Annotation> all_exclusions(const Snapshot& snapshot) {
  const auto with_owner = [](const Row& row) { return std::pair{row.get<std::int64_t>(7), from_row(row)}; };
  return Groups{select_all(snapshot, with_owner, select("TRUE"), Annotation::Kind::exclusion)};
}

}  // namespace

std::vector<Annotation> of(const Snapshot& snapshot, SubjectKey subject, Annotation::Kind kind) {
  static const std::string sql = select("(sensor = ? OR space = ?)");
  const auto by_owner = [](const Snapshot& plain) { return all_exclusions(plain); };
  if (const auto* whole = kind == Annotation::Kind::exclusion ? Survey::once(snapshot, by_owner) : nullptr) {
    return whole->of(subject.sensor ? static_cast<std::int64_t>(*subject.sensor)
                                    : -static_cast<std::int64_t>(subject.space.value_or(SpaceKey{})));
  }
  return select_all(snapshot, from_row, sql, subject.sensor, subject.space, kind);
}

std::int64_t add(Transaction& tx, SubjectKey subject, const Annotation& annotation) {
  const Annotation& a = annotation;
  return select_value<std::int64_t>(tx,
                                    "INSERT INTO annotation (sensor, space, kind, starts_at, ends_at, content, "
                                    "created_at, is_shared) VALUES (?, ?, ?, ?, ?, ?, ?, ?) RETURNING key",
                                    subject.sensor, subject.space, a.kind, a.period.from, a.period.to, a.text,
                                    a.created_at, a.is_shared)
      .value();
}

void update(Transaction& tx, const Annotation& annotation) {
  execute(tx, "UPDATE annotation SET starts_at = ?, ends_at = ?, content = ?, is_shared = ? WHERE key = ?",
          annotation.period.from, annotation.period.to, annotation.text, annotation.is_shared, annotation.id);
}

void remove(Transaction& tx, std::int64_t id) { execute(tx, "DELETE FROM annotation WHERE key = ?", id); }

}  // namespace dewline::storage::annotations
