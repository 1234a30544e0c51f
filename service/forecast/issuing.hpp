// Fits a room when what it rests on has changed, and keeps the forecast for the alerts and for the track record.
#pragma once

#include "core/forecast/outlook.hpp"
#include "service/context.hpp"
#include "service/series/subject.hpp"

namespace dewline::service {

// From this hour, and on all the readings and the weather in the snapshot. A new one is stored, without waiting.
forecast::Outlook current_outlook(Context& context, const storage::Snapshot& snapshot, const Subject& space, Time now);

// Unless the stored forecast lacks only the readings of the hour that it was made in. Returns whether it issued one.
Result<bool> issue_if_due(Context& context, storage::SpaceKey space);

}  // namespace dewline::service
