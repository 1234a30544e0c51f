// Results that can be worked out again, such as daily summaries. Deleting them loses nothing.
#pragma once

#include <cstdint>
#include <vector>

#include "core/base/bytes.hpp"
#include "storage/site/annotations.hpp"

namespace dewline::storage::cache {

enum class Kind : std::uint8_t { days, levels, months, years, recent = 8 };

struct Entry {
  std::int64_t part;
  std::int64_t fingerprint;
  Bytes content;
};

// Ascending. An entry that fails its checksum is left out.
std::vector<Entry> get(const Snapshot& snapshot, SubjectKey subject, Kind kind, std::int64_t first_part,
                       std::int64_t last_part);

void put(Transaction& tx, SubjectKey subject, Kind kind, const Entry& entry);
void forget(Transaction& tx, SubjectKey subject);
void forget_all(Transaction& tx);

}  // namespace dewline::storage::cache
