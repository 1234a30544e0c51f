// What a server does because others may share its PostgreSQL database.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>

#include "service/background.hpp"

namespace dewline::service {

// Until the result is destroyed, `context.readings_arrived` also tells of the other servers' readings, and what
// `start_duties` starts runs here whenever this server leads. A leader that is cut off may take some seconds to notice,
// so a duty must stay correct, if not efficient, when it runs twice.
std::shared_ptr<void> join_cluster(Context& context, std::string url, std::function<Background(Context&)> start_duties);

// The other servers hear of the readings if and when the transaction commits, even if this one dies right then.
void tell_peers(storage::Transaction& tx, storage::SensorKey sensor, std::span<const Reading> readings);

}  // namespace dewline::service
