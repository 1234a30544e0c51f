#include "storage/series/revisions.hpp"

#include "core/base/month.hpp"
#include "storage/db/sql.hpp"

namespace dewline::storage::revisions {

std::vector<Month> of(const Snapshot& snapshot, SourceKey source) {
  const auto from_row = [](const Row& row) { return Month{row.get<Time>(0), row.get<std::int64_t>(1)}; };
  return select_all(snapshot, from_row,
                    "SELECT starts_at, revision FROM month_revision WHERE source = ? ORDER BY starts_at", source);
}

void count_change(Transaction& tx, SourceKey source, Time time) {
  execute_later(tx,
                "INSERT INTO month_revision (source, starts_at, revision) VALUES (?, ?, 1) "
                "ON CONFLICT (source, starts_at) DO UPDATE SET revision = month_revision.revision + 1",
                source, month_around(time).from);
}

void remove(Transaction& tx, SourceKey source) { execute(tx, "DELETE FROM month_revision WHERE source = ?", source); }

}  // namespace dewline::storage::revisions
