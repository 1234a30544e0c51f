#include "service/ingest/posted_readings.hpp"

#include <catch2/catch.hpp>
#include <future>

#include "service/ingest/webhooks.hpp"
#include "tests/service/scratch_application.hpp"

namespace dewline::service {
namespace {

struct Ingesting : test::ScratchApplication {
  static NewReading warm(std::string sensor, Time time) {
    NewReading reading{.sensor = std::move(sensor), .time = {time}};
    reading.values.set(Quantity::temperature, 20);
    return reading;
  }

  Result<PostedCounts> post(const std::vector<NewReading>& readings) {
    const auto answer = std::make_shared<std::promise<Result<PostedCounts>>>();
    app.posted_readings.add(readings, [answer](const Result<PostedCounts>& counts) { answer->set_value(counts); });
    return answer->get_future().get();
  }
};

TEST_CASE_METHOD(Ingesting, "a post with one bad reading stores none, and says which it was") {
  const NewReading good = warm("hall", now);
  CHECK_THAT(post({good, warm("hall", now + std::chrono::days{2})}).error().message, Catch::StartsWith("[1].time:"));
  CHECK_THAT(post({good, warm("a/b", now)}).error().message, Catch::StartsWith("[1].sensor:"));
  CHECK_THAT(post({good, {.sensor = "hall", .time = {now}}}).error().message, Catch::StartsWith("[1] has no"));
  CHECK(post({good})->stored == 1);
  CHECK(post({good})->duplicates == 1);
}

TEST_CASE_METHOD(Ingesting, "a webhook that cannot be read is in the diagnostics by the time it is refused") {
  const auto answer = std::make_shared<std::promise<Result<>>>();
  app.webhooks.receive(R"({"greeting":"hello"})", "", [answer](const Result<>& stored) { answer->set_value(stored); });
  const Result<> stored = answer->get_future().get();
  REQUIRE_FALSE(stored);
  const auto refused = app.webhooks.diagnostics().refused_bodies;
  REQUIRE(refused.size() == 1);
  CHECK(refused.front().detail == stored.error().message);
  CHECK(refused.front().time == now);
}

}  // namespace
}  // namespace dewline::service
