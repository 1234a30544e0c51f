// What happens to an alert from opening to resolving, and who is told. Messages are queued in the same transaction.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/alert/alert_state.hpp"
#include "service/context.hpp"
#include "storage/alerts/alerts.hpp"

namespace dewline::service::alerts {

// What an alert is about, if a change opens one.
struct AlertLocation {
  storage::SubjectKey about;
  std::string place;
};

// Opens an alert unless the cause has one, and resolves one when its last check has ceased to fire.
void record(const Context& context, storage::Transaction& tx, std::int64_t state_key, const alert::Change& change,
            const AlertLocation& location);

// With `until`, this is a snooze.
Result<> acknowledge(Context& context, std::int64_t id, std::optional<Time> until,
                     const std::optional<std::string>& note);

// Does what the clock has made due: ends snoozes, escalates, reminds, and queues digests and heartbeats.
Result<> follow_up(Context& context);

// The space's id, and those of the spaces around it.
std::vector<std::string> space_and_ancestors(const storage::Snapshot& snapshot,
                                             const std::optional<std::string>& space);

// For a viewer who is limited to its space: it names neither the spaces around that nor a sensor to look up.
alert::Alert for_limited_viewer(const storage::Snapshot& snapshot, alert::Alert alert);

}  // namespace dewline::service::alerts
