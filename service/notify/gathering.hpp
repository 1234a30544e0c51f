// How long a message waits for the rest of its incident, so that people get one in place of many.
#pragma once

#include "core/alert/alert.hpp"
#include "storage/alerts/outbox.hpp"

namespace dewline::service::alerts {

// When the message is due. It goes sooner if another about the same trouble does: see `batch_of`. Nothing waits that
// is for a program, or that tells of a critical alert that is not over. `follows_others` says that the destination is
// known to have been told of another alert of the incident, which spares finding that out.
Time gathered_until(const storage::Snapshot& snapshot, const alert::Alert& alert, alert::Event event,
                    const storage::Destination& to, Time now, bool follows_others);

}  // namespace dewline::service::alerts
