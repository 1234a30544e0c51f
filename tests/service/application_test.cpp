#include "service/application.hpp"

#include <catch2/catch.hpp>
#include <thread>

#include "service/accounts/audit_trail.hpp"
#include "service/accounts/tokens.hpp"
#include "service/ops/backups.hpp"
#include "service/ops/health_monitor.hpp"
#include "service/ops/metrics.hpp"
#include "tests/scratch.hpp"

namespace dewline::service {
namespace {

using namespace std::chrono_literals;

bool eventually(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + 60s;
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(10ms);
  }
  return true;
}

// With its jobs running, and one sensor, so that a backup is due.
std::unique_ptr<Application> start_server(const std::string& path, const std::string& sensor,
                                          const Settings& settings) {
  REQUIRE(storage::Database::open(path).value()->write([&](storage::Transaction& tx) {
    storage::sensors::find_or_create(tx, sensor, system_time());
    return Result<>{};
  }));
  auto app = Application::open(path, settings).value();
  app->start_jobs();
  return app;
}

TEST_CASE("two applications run side by side, and share no data, warnings or counts") {
  using enum Warnings::Kind;
  const test::ScratchFolder folder;
  auto busy =
      start_server(folder.file("busy.db"), "crypt", {.max_sensors = 1, .backups = {.folder = folder.file("no/disk")}});
  const auto quiet = start_server(folder.file("quiet.db"), "attic", {});

  // The jobs raise these, and nothing here asks them to.
  REQUIRE(eventually([&] { return busy->warnings.current().contains(backup_failed); }));
  REQUIRE(eventually([&] { return busy->warnings.current().contains(sensor_limit); }));
  REQUIRE(eventually([&] { return quiet->metrics.collect().last_backup_at.has_value(); }));

  constexpr std::uint64_t write_count = 100;
  const Caller admin = Caller::at_command_line("test", "");
  std::string secret;
  for (std::uint64_t count = 0; count < write_count; ++count)
    secret = busy->tokens.create(admin, {"Wall"}).value().secret;
  busy->metrics.count_response(201);
  CHECK(busy->tokens.identify(secret));
  const MetricValues of_busy = busy->metrics.collect();
  CHECK(of_busy.commits >= write_count);
  CHECK(of_busy.responses_by_status.at(201) == 1);
  CHECK(of_busy.sensors.at(0).id == "crypt");
  CHECK_FALSE(of_busy.last_backup_at);

  const MetricValues of_quiet = quiet->metrics.collect();
  CHECK(of_quiet.commits < write_count / 2);  // its own jobs make a few
  CHECK(of_quiet.responses_by_status.empty());
  CHECK(of_quiet.sensors.size() == 1);
  CHECK(of_quiet.sensors.at(0).id == "attic");
  CHECK_FALSE(of_quiet.warnings.contains(backup_failed));
  CHECK_FALSE(of_quiet.warnings.contains(sensor_limit));
  CHECK_FALSE(quiet->tokens.cached_role(secret));
  CHECK_FALSE(quiet->tokens.identify(secret));
  CHECK(quiet->audit_trail.list({}).items.empty());

  busy.reset();
  CHECK(quiet->health_monitor.check_ready());
  CHECK(quiet->tokens.create(admin, {"Wall"}).value().id == 1);
}

}  // namespace
}  // namespace dewline::service
