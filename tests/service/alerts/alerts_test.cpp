// The operations on alerts and on their rules, and the live stream of them.
#include "service/alerts/alerts.hpp"

#include <catch2/catch.hpp>

#include "service/alerts/alert_rules.hpp"
#include "service/alerts/kind.hpp"
#include "service/notify/live_events.hpp"
#include "storage/site/spaces.hpp"
#include "tests/service/scratch_application.hpp"

namespace dewline::service {
namespace {

using namespace std::chrono_literals;
using alert::Event;
using alert::State;
using psychro::UnitSystem;

alert::KindId kind(std::string_view name) { return alerts::parse_kind(name).value(); }

struct WithSpaces : test::ScratchApplication {
  const Caller lender{.role = Caller::Role::viewer, .only_spaces = std::set<std::string>{"attic"}};

  WithSpaces() {
    REQUIRE(database->write([](storage::Transaction& tx) {
      storage::spaces::add(tx, {.id = "attic", .name = "Attic"});
      storage::spaces::add(tx, {.id = "crypt", .name = "Crypt"});
      return Result<>{};
    }));
  }

  // Returns its id.
  std::string open_leak(std::string_view space, State state = State::open) {
    const auto add = [&](storage::Transaction& tx) -> Result<std::string> {
      const storage::SubjectKey about{storage::sensors::find_or_create(tx, "drain", now).key,
                                      storage::spaces::find(tx, space)->key};
      const std::int64_t id = storage::alerts::add(
          tx, fmt::format("cause {}", storage::alerts::last_event(tx)), about,
          {.state = state, .finding = {.kind = kind("leak")}, .place = "Somewhere, Museum", .opened_at = now});
      storage::alerts::add_event(tx, {0, id, now, Event::opened});
      return std::to_string(id);
    };
    return database->write(add).value();
  }
};

TEST_CASE_METHOD(WithSpaces, "a limited viewer gets full pages of their own alerts, without what is around them") {
  for (const char* space : {"attic", "attic", "crypt", "crypt", "attic", "crypt"}) open_leak(space);
  const auto first = app.alerts.list(lender, {}, 2).value();
  REQUIRE(first.items.size() == 2);
  CHECK(first.next.has_value());
  CHECK(first.items[0].id == 5);
  CHECK(first.items[0].place == "Attic");
  CHECK_FALSE(first.items[0].sensor);
  const auto last = app.alerts.list(lender, {.before = first.items[1].id}, 2).value();
  CHECK(last.items.size() == 1);
  CHECK_FALSE(last.next.has_value());
  CHECK(app.alerts.get(lender, "6").error().kind == ErrorKind::not_found);
  CHECK(app.alerts.get(admin, "6")->alert.sensor == "drain");
  CHECK(app.alerts.list(admin, {.space = "nowhere"}, 2).error().kind == ErrorKind::not_found);
}

TEST_CASE_METHOD(WithSpaces, "a snooze needs one end within a year, and acknowledging lifts it") {
  const std::string id = open_leak("attic");
  const GivenTime tomorrow{now + 24h, true};
  for (const Snooze& wrong : {Snooze{}, Snooze{tomorrow, 1h}, Snooze{GivenTime{now}}, Snooze{.duration = 367 * 24h}}) {
    CHECK(app.alerts.snooze(admin, id, wrong, {}).error().kind == ErrorKind::invalid);
  }
  CHECK(audit_trail().empty());

  CHECK(app.alerts.snooze(admin, id, {tomorrow}, TimeZone::fixed(2h))->alert.snoozed_until == now + 22h);
  const AlertDetails details = app.alerts.acknowledge(admin, id, "On my way").value();
  CHECK(details.alert.state == State::acknowledged);
  CHECK_FALSE(details.alert.snoozed_until);
  REQUIRE(details.history.size() == 3);
  CHECK(details.history[1].event == Event::snoozed);
  CHECK(details.history[2].note == "On my way");
  CHECK(audit_trail().size() == 2);
  CHECK(app.alerts.acknowledge(admin, open_leak("attic", State::resolved), {}).error().kind == ErrorKind::conflict);
}

TEST_CASE_METHOD(WithSpaces, "a place has one rule for each kind and quantity, whatever the units") {
  NewRule asked{
      .kind = kind("band"), .space = "attic", .quantity = "temperature_f", .settings = {.max = 59, .hysteresis = 1.8}};
  const ScopedRule made = app.alert_rules.add(admin, asked, UnitSystem::imperial).value();
  CHECK(made.rule.quantity == "temperature_c");
  CHECK(made.rule.limits.max == 15.0);
  CHECK(made.rule.hysteresis == 1.0);
  CHECK(audit_trail().at(0).detail == fmt::format("id: {}", made.id));

  asked.quantity = "temperature_c";
  CHECK(app.alert_rules.add(admin, asked, UnitSystem::metric).error().kind == ErrorKind::conflict);
  asked.space = "crypt";
  CHECK(app.alert_rules.add(admin, asked, UnitSystem::metric));
  CHECK(app.alert_rules.remove(admin, std::to_string(made.id)));
  CHECK(app.alert_rules.list().at(0).space == "crypt");
}

TEST_CASE_METHOD(WithSpaces, "a rule is checked as a whole, when it is made and when it is changed") {
  const auto refusal = [&](const NewRule& asked) {
    return app.alert_rules.add(admin, asked, UnitSystem::metric).error().message;
  };
  CHECK(refusal({kind("network")}).starts_with("kind:"));
  CHECK(refusal({.kind = kind("battery"), .quantity = "lux"}).starts_with("quantity:"));
  CHECK(refusal({.kind = kind("mold"), .settings = {.subtree = true}}).starts_with("subtree:"));
  CHECK(refusal({.kind = kind("light"), .settings = {.max = 0}}) == "max: It must be more than 0.");
  CHECK(refusal({.kind = kind("calibration_due"), .settings = {.hold = Seconds{1}}}).starts_with("hold_s:"));
  CHECK(refusal({.kind = kind("mold"), .settings = {.hold = Seconds{-1}}}) ==
        "hold_s: -1 is not between 0 and 2592000.");

  REQUIRE(app.alert_rules.add(admin, {.kind = kind("band"), .quantity = "rh_pct", .settings = {.max = 60}}, {}));
  CHECK(app.alert_rules.update(admin, "1", {.min = 70}, {}).error().message.starts_with("min:"));
  CHECK(app.alert_rules.update(admin, "1", {.min = 70, .max = std::optional<double>{}}, {})->rule.limits ==
        risk::Limits{70, {}});
}

TEST_CASE_METHOD(WithSpaces, "a limited viewer's stream has only their alerts, and ends with their access") {
  bool is_allowed = true;
  const auto stream = app.live_events.open(lender, {.is_still_allowed = [&] { return is_allowed; }}).value();
  const auto next_piece = [&] {
    app.live_events.publish();
    std::string piece = "nothing";
    stream->await([&](const Result<std::string>& given) { piece = given.value(); });
    return piece;
  };
  open_leak("crypt");
  open_leak("attic");
  const std::string events = next_piece();
  CHECK_THAT(events, Catch::Contains(R"("title":"Water leak: Attic")") && !Catch::Contains("crypt"));
  is_allowed = false;
  now += 1s;
  CHECK(next_piece().empty());
}

TEST_CASE("a slow client's backlog is bounded, and it is told") {
  EventStream stream{{}, {}};
  for (int event = 0; event < 10'000; ++event) stream.add(std::string(1000, 'x'));
  std::string backlog;
  stream.await([&](const Result<std::string>& piece) { backlog = piece.value(); });
  CHECK(backlog.starts_with("event: reset\n"));
  CHECK(backlog.size() < 600'000);
}

}  // namespace
}  // namespace dewline::service
