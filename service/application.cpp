#include "service/application.hpp"

#include <utility>

#include "service/site/annotations.hpp"
#include "service/site/applied_guidelines.hpp"
#include "service/site/calibrations.hpp"
#include "service/site/guideline_catalog.hpp"
#include "service/site/overview.hpp"
#include "service/site/placements.hpp"
#include "service/site/sensor_health.hpp"
#include "service/site/sensors.hpp"
#include "service/site/spaces.hpp"
#include "service/site/uplink_log.hpp"
#include "storage/db/engine.hpp"

namespace dewline::service {

std::string_view version() { return DEWLINE_VERSION; }

Time system_time() { return std::chrono::floor<Seconds>(std::chrono::system_clock::now()); }

template <class Service, class... Others>
Service& Application::make(Others&... others) {
  const auto service = std::make_shared<Service>(context, others...);
  services_.push_back(service);
  return *service;
}

Result<std::unique_ptr<Application>> Application::open(const std::string& location, Settings settings, Clock now) {
  auto database = storage::Database::open(location);
  if (!database) return pass_on(database);
  return std::unique_ptr<Application>{
      new Application{std::move(*database), location, std::move(settings), std::move(now)}};
}

Application::Application(std::unique_ptr<storage::Database> database, const std::string& location, Settings settings,
                         Clock now)
    : database_(std::move(database)),
      context{.database = *database_,
              .settings = std::move(settings),
              .now = std::move(now),
              .has_peers = storage::is_postgres(location)} {}

// Writes that are still waiting refer to the services, so the database closes first.
Application::~Application() {
  database_.reset();
  while (!services_.empty()) services_.pop_back();
}

}  // namespace dewline::service
