#include "service/background.hpp"

#include "service/alerts/evaluator.hpp"
#include "service/mqtt/supervisor.hpp"
#include "service/notify/live_events.hpp"
#include "service/notify/outbox.hpp"
#include "service/ops/cluster.hpp"
#include "service/ops/housekeeping.hpp"
#include "service/report/schedules.hpp"
#include "service/risk/level_finder.hpp"
#include "storage/db/engine.hpp"

namespace dewline::service {
namespace {

// Of several servers on one database, only the leader does these.
Background start_duties(Context& context) {
  return {
      alerts::start_evaluating(context), alerts::start_sending(context),
      mqtt::start_connections(context),  start_tidying(context),
      start_compacting(context),         report::start_mailing(context),
      start_refreshing_levels(context),
  };
}

}  // namespace

Background start_background(Context& context, const std::string& location) {
  return {
      LiveEvents::start(context),
      storage::is_postgres(location) ? join_cluster(context, location, start_duties)
                                     : std::make_shared<Background>(start_duties(context)),
  };
}

}  // namespace dewline::service
