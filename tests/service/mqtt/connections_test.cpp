#include "service/mqtt/connections.hpp"

#include <catch2/catch.hpp>

#include "tests/service/scratch_application.hpp"

namespace dewline::service {
namespace {

using namespace std::string_literals;
using mqtt::Kind;

// No jobs are started, so nothing connects to this.
const mqtt::ConnectionChange broker{
    .kind = Kind::chirpstack, .host = "127.0.0.1"s, .username = "dewline"s, .password = "secret"s};

template <class T>
std::string field_at_fault(const Result<T>& result) {
  return result ? "none" : result.error().message.substr(0, result.error().message.find(':'));
}

TEST_CASE_METHOD(test::ScratchApplication, "a connection's secret is not sent anywhere new unless it is given again") {
  const std::string id = std::to_string(app.connections.add(admin, broker).value().id);
  CHECK(field_at_fault(app.connections.update(admin, id, {.host = "127.0.0.2"s})) == "password");
  CHECK(field_at_fault(app.connections.update(admin, id, {.tls = false})) == "password");
  CHECK(app.connections.find(id)->settings.host == "127.0.0.1");
  CHECK(app.connections.update(admin, id, {.host = "127.0.0.2"s, .password = "another"s}));
  CHECK(audit_trail().size() == 2);
}

TEST_CASE_METHOD(test::ScratchApplication, "a connection takes only the settings of its kind, and keeps that kind") {
  CHECK(field_at_fault(app.connections.add(admin, {.host = "127.0.0.1"s})) == "kind");
  const std::string id = std::to_string(app.connections.add(admin, broker).value().id);
  CHECK(field_at_fault(app.connections.update(admin, id, {.kind = Kind::publish})) == "kind");
  CHECK(field_at_fault(app.connections.update(admin, id, {.topic_prefix = "museum"s})) == "topic_prefix");
  CHECK(field_at_fault(app.connections.update(admin, id, {.port = std::int64_t{0}})) == "port");
  CHECK(app.connections.ask_for_backfill(admin, id, {}).error().kind == ErrorKind::conflict);
}

}  // namespace
}  // namespace dewline::service
