#include "storage/access/audit.hpp"

#include "storage/db/sql.hpp"

namespace dewline::storage::audit {

std::vector<AuditEntry> newest_first(const Snapshot& snapshot, TimeRange range, std::int64_t before_id,
                                     std::size_t limit) {
  const auto from_row = [](const Row& row) {
    AuditEntry entry;
    row.read(entry.id, entry.time, entry.actor, entry.via, entry.address, entry.action, entry.target, entry.detail);
    return entry;
  };
  return select_all(snapshot, from_row,
                    "SELECT key, time, actor, via, address, action, target, detail FROM audit_entry "
                    "WHERE key < ? AND time >= ? AND time < ? ORDER BY key DESC LIMIT ?",
                    before_id, range.from, range.to, row_limit(limit));
}

void add(Transaction& tx, const AuditEntry& entry) {
  execute(tx,
          "INSERT INTO audit_entry (time, actor, via, address, action, target, detail) VALUES (?, ?, ?, ?, ?, ?, ?)",
          entry.time, entry.actor, entry.via, entry.address, entry.action, entry.target, entry.detail);
}

}  // namespace dewline::storage::audit
