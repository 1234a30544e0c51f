#include "service/application.hpp"

#include <utility>

#include "service/accounts/audit_trail.hpp"
#include "service/accounts/server_settings.hpp"
#include "service/accounts/sessions.hpp"
#include "service/accounts/tokens.hpp"
#include "service/accounts/users.hpp"
#include "service/alerts/alert_rules.hpp"
#include "service/alerts/alerts.hpp"
#include "service/alerts/evaluator.hpp"
#include "service/collection/loans.hpp"
#include "service/collection/objects.hpp"
#include "service/demo/demo.hpp"
#include "service/diagnosis/calibration_rounds.hpp"
#include "service/diagnosis/cases.hpp"
#include "service/diagnosis/drift.hpp"
#include "service/diagnosis/strategies.hpp"
#include "service/forecast/forecasts.hpp"
#include "service/forecast/issuing.hpp"
#include "service/ingest/ingest_monitor.hpp"
#include "service/ingest/posted_readings.hpp"
#include "service/ingest/webhooks.hpp"
#include "service/mqtt/connections.hpp"
#include "service/mqtt/supervisor.hpp"
#include "service/notify/deliveries.hpp"
#include "service/notify/destinations.hpp"
#include "service/notify/keep_alive.hpp"
#include "service/notify/live_events.hpp"
#include "service/notify/mail_settings.hpp"
#include "service/notify/sender.hpp"
#include "service/notify/system_warning_notifier.hpp"
#include "service/ops/backup_scheduler.hpp"
#include "service/ops/backups.hpp"
#include "service/ops/cluster.hpp"
#include "service/ops/compaction.hpp"
#include "service/ops/database_files.hpp"
#include "service/ops/database_rescue.hpp"
#include "service/ops/health_monitor.hpp"
#include "service/ops/housekeeping.hpp"
#include "service/ops/metrics.hpp"
#include "service/ops/repairs.hpp"
#include "service/platform/log.hpp"
#include "service/platform/memory.hpp"
#include "service/radio/downlinks.hpp"
#include "service/radio/radio.hpp"
#include "service/report/logo.hpp"
#include "service/report/mailing.hpp"
#include "service/report/report.hpp"
#include "service/report/schedules.hpp"
#include "service/risk/advice.hpp"
#include "service/risk/risk_assessor.hpp"
#include "service/risk/yearly_review.hpp"
#include "service/series/readings.hpp"
#include "service/site/annotations.hpp"
#include "service/site/applied_guidelines.hpp"
#include "service/site/calibrations.hpp"
#include "service/site/dependents.hpp"
#include "service/site/guideline_catalog.hpp"
#include "service/site/overview.hpp"
#include "service/site/placements.hpp"
#include "service/site/sensor_health.hpp"
#include "service/site/sensors.hpp"
#include "service/site/spaces.hpp"
#include "service/site/uplink_log.hpp"
#include "service/today/today.hpp"
#include "service/transfer/export.hpp"
#include "service/transfer/imports.hpp"
#include "service/transfer/spreadsheets/spreadsheets.hpp"
#include "service/weather/weather.hpp"
#include "storage/db/engine.hpp"

namespace dewline::service {

std::string_view version() { return DEWLINE_VERSION; }

Time system_time() { return std::chrono::floor<Seconds>(std::chrono::system_clock::now()); }

template <class Service, class... Others>
Service& Application::make(Others&... others) {
  const auto service = std::make_shared<Service>(context_, others...);
  services_.push_back(service);
  return *service;
}

Result<std::unique_ptr<Application>> Application::open(const std::string& location, Settings settings, Clock now) {
  const BackupFolder folder{location, settings.backups};
  remove_drafts_of_killed_work(location, folder.path());
  const auto prepared =
      adopt_rescued_copy(location, folder, now()).and_then([&] { return folder.add_if_upgrade_is_due(now()); });
  if (!prepared) return pass_on(prepared);
  auto database = storage::Database::open(location);
  if (!database) return pass_on(database);
  std::unique_ptr<Application> app{
      new Application{std::move(*database), location, std::move(settings), std::move(now)}};
  app->server_settings.load();
  if (app->settings().demo) {
    log::warning("This is the demo: its museum is simulated, and all that you enter is thrown away at exit.");
    const auto filled =
        demo::fill(app->context_, app->started_at_).and_then([&] { return app->weather.fetch_due(true); });
    if (!filled) return pass_on(filled);
  }
  return app;
}

Application::Application(std::unique_ptr<storage::Database> database, const std::string& location, Settings settings,
                         Clock now)
    : database_(std::move(database)),
      context_{.database = *database_,
               .settings = std::move(settings),
               .now = std::move(now),
               .has_peers = storage::is_postgres(location)} {}

// The jobs use the database, so they stop first. Closing the database finishes the writes that are waiting, which use
// the services, so those go last.
Application::~Application() {
  jobs_.stop();
  database_.reset();
  while (!services_.empty()) services_.pop_back();
}

void Application::start_jobs() {
  jobs_.add(server_settings.start_following());
  jobs_.add(live_events.start_publishing());
  if (context_.has_peers) {
    jobs_.add(join_cluster(context_, {.start_leader_jobs = [this](Jobs& jobs) { start_leader_jobs(jobs); },
                                      .on_missed_readings = [this] { live_events.note_missed_readings(); }}));
  } else {
    start_leader_jobs(jobs_);
  }
  if (settings().demo) jobs_.add(demo::start_uplinks(context_, started_at_));
  jobs_.add(start_releasing_memory());
  jobs_.add(start_setting_damage_aside(context_));
  jobs_.add(health_monitor.start());
  jobs_.add(ingest_monitor.start());
  jobs_.add(std::make_shared<BackupScheduler>(context_, backups));
  jobs_.add(alerts::start_notifying(context_, warnings));
}

// Of several servers on one database, only one runs these.
void Application::start_leader_jobs(Jobs& jobs) {
  jobs.add(alerts::start_evaluating(context_));
  jobs.add(alerts::start_sending(context_));
  jobs.add(alerts::start_keeping_alive(context_));
  jobs.add(mqtt::start_connections(context_));
  jobs.add(weather.start_fetching());
  jobs.add(downlinks.start_sending());
  jobs.add(radio.start_noting_gateways());
  jobs.add(start_tidying(context_));
  jobs.add(start_compacting(context_));
  jobs.add(report::start_mailing(context_));
  jobs.add(overview.refresher().start());
  jobs.add(today.refresher().start());
  jobs.add(start_forecasting(context_));
  jobs.add(start_preparing_review(context_));
}

}  // namespace dewline::service
