// Whether alerts are being judged. It is kept in the database, since other servers may judge some of them.
#pragma once

#include "service/context.hpp"
#include "service/ops/share.hpp"

namespace dewline::service::alerts {

// Call it when every sensor and space of the share has had its turn. It writes only every few minutes.
Result<> note_round(Context& context, Share share = {});

// Those of every share.
bool are_being_judged(const storage::Snapshot& snapshot, Time now);

}  // namespace dewline::service::alerts
