// Every reading belongs to a source, so that one import or one decoding can be replaced without touching the rest.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/base/time.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::storage {

enum class SourceKind { uplinks, posted, import };

struct Source {
  SourceKey key{};
  SourceKind kind{};
  std::optional<Seconds> interval;  // usual, between its newest readings; this sets the gap limit
  std::int64_t revision = 0;        // above 0 if imports share it, and higher whenever one comes or goes
};

namespace sources {

// In order of precedence: uplinks first, then the earliest.
std::vector<Source> visible(const Snapshot& snapshot, SensorKey sensor);

// The sensor's one lasting source of uplinks or of posted readings, made on first use.
SourceKey live(Transaction& tx, SensorKey sensor, SourceKind kind, Time now);

// So that `live` needs no query after the next flush. The second is for a source that the first has not found.
void remember_live_later(Transaction& tx, SensorKey sensor, SourceKind kind);
void create_live_later(Transaction& tx, SensorKey sensor, SourceKind kind, Time now);

// Long work fills a hidden source in chunks, and then shows it in one step.
SourceKey create_hidden(Transaction& tx, SensorKey sensor, SourceKind kind, Time now);
bool is_hidden(const Snapshot& snapshot, SourceKey source);  // false once discarded, as when its sensor is deleted
bool show(Transaction& tx, SourceKey source);                // false if it was not hidden

// Counts a change to the imports that share the source.
void revise(Transaction& tx, SourceKey source);

// The source is gone at once. Its readings are left for `sweep`.
void discard(Transaction& tx, SourceKey source);

}  // namespace sources
}  // namespace dewline::storage
