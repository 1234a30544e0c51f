// One installation of Dewline: its database, and a service for each subject. Routes and commands use nothing else.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/base/result.hpp"
#include "service/context.hpp"

namespace dewline::service {

// Each is only declared here, so that a change to one recompiles its own routes alone.

// ingest/

// series/

// risk/

// site/
class Annotations;
class AppliedGuidelines;
class Calibrations;
class GuidelineCatalog;
class Overview;
class Placements;
class SensorHealth;
class Sensors;
class Spaces;
class UplinkLog;

// transfer/

// alerts/ and notify/

// report/

// accounts/

// ops/

class Application {
  // These come first, because the services below are made from them.
  std::unique_ptr<storage::Database> database_;
  std::vector<std::shared_ptr<void>> services_;

  // Makes `Service{context, others...}`, which lives as long as the application.
  template <class Service, class... Others>
  Service& make(Others&... others);

 public:
  using Clock = std::function<Time()>;

  // `location` is the path of an SQLite file or a postgres:// URL. The database is made or upgraded if need be.
  static Result<std::unique_ptr<Application>> open(const std::string& location, Settings settings = {},
                                                   Clock now = system_time);

  Application(const Application&) = delete;
  Application& operator=(const Application&) = delete;
  ~Application();

  const Settings& settings() const { return context.settings; }
  Time now() const { return context.now(); }

  Context context;

  // ingest/

  // series/

  // risk/

  // site/
  Annotations& annotations = make<Annotations>();
  AppliedGuidelines& applied_guidelines = make<AppliedGuidelines>();
  Calibrations& calibrations = make<Calibrations>();
  GuidelineCatalog& guideline_catalog = make<GuidelineCatalog>();
  Overview& overview = make<Overview>();
  Placements& placements = make<Placements>();
  SensorHealth& sensor_health = make<SensorHealth>();
  Sensors& sensors = make<Sensors>();
  Spaces& spaces = make<Spaces>();
  UplinkLog& uplink_log = make<UplinkLog>();

  // transfer/

  // alerts/ and notify/

  // report/

  // accounts/

  // ops/

 private:
  Application(std::unique_ptr<storage::Database> database, const std::string& location, Settings settings, Clock now);
};

}  // namespace dewline::service
