#include <catch2/catch.hpp>
#include <random>

#include "core/base/text.hpp"
#include "service/notify/channels.hpp"
#include "service/notify/live_events.hpp"
#include "service/notify/outbox.hpp"
#include "service/notify/smtp.hpp"
#include "service/notify/system_warning_notifier.hpp"
#include "storage/db/installation.hpp"
#include "storage/series/uplinks.hpp"
#include "storage/site/calibrations.hpp"
#include "tests/service/rig.hpp"

namespace dewline::test {
namespace {

using namespace std::chrono_literals;
using alert::Kind;
using alert::State;
using Titles = std::vector<std::string>;

const Values dry = air(20, 50);
Values wall_at(double surface_c) {  // the dew point is 12.0 °C
  return {{Quantity::temperature, 20}, {Quantity::rh, 60}, {Quantity::surface_temperature, surface_c}};
}

// Lets time pass, with a reading from each of the sensors at every step.
void run(Rig& rig, const std::vector<std::string>& sensors, Seconds length, const Values& values,
         Seconds step = 10min) {
  for (const Time end = rig.now + length; rig.now < end;) {
    rig.now += step;
    std::vector<service::PostedReading> readings;
    readings.reserve(sensors.size());
    for (const std::string& sensor : sensors) readings.push_back(posted(sensor, rig.now, values));
    rig.post(readings);
    rig.evaluate();
  }
}

void add_rule(Rig& rig, const alert::Rule& rule) {
  rig.write([&](storage::Transaction& tx) { storage::alert_rules::save(tx, {.rule = rule}); });
}

void add_destination(Rig& rig, storage::Destination to) {
  to.routine_at = rig.now;
  rig.write([&](storage::Transaction& tx) { storage::destinations::save(tx, to); });
}

std::vector<storage::Delivery> outbox(Rig& rig, std::optional<std::int64_t> destination = {}) {
  auto all = rig.database->read([&](const storage::Snapshot& snapshot) {
    return storage::outbox::newest_first(snapshot, {.destination = destination}, 1000);
  });
  std::ranges::reverse(all);
  return all;
}

Titles titles(Rig& rig, std::int64_t destination) {
  Titles all;
  for (const auto& delivery : outbox(rig, destination)) all.push_back(delivery.message.title);
  return all;
}

TEST_CASE("condensation needs its hold time, without a gap") {
  Rig rig;
  run(rig, {"a"}, 30min, wall_at(12.5));  // 20 minutes from the first to the last
  run(rig, {"a"}, 10min, wall_at(16));
  run(rig, {"a"}, 30min, wall_at(12.5));
  rig.now += 3h;
  run(rig, {"a"}, 30min, wall_at(12.5));
  CHECK(rig.alerts(Kind::condensation).empty());
  run(rig, {"a"}, 10min, wall_at(12.5));
  REQUIRE(rig.alerts(Kind::condensation).size() == 1);
  CHECK(rig.alerts(Kind::condensation)[0].finding.since == rig.now - 30min);
}

TEST_CASE("noise around a threshold gives one alert, also across restarts") {
  const bool alternates = GENERATE(false, true);
  Rig rig;
  std::mt19937 random{1};  // NOLINT(bugprone-random-generator-seed): the same noise in every run
  for (int step = 0; step < 300; ++step) {
    const double noise = alternates ? step % 2 - 0.5 : static_cast<double>(random() % 241) / 100 - 1.2;
    run(rig, {"a"}, 10min, wall_at(13 + noise));
    if (step % 7 == 0) rig.evaluator.emplace(rig.context);
  }
  REQUIRE(rig.alerts(Kind::condensation).size() == 1);
  CHECK(rig.alerts(Kind::condensation)[0].state == State::open);
  run(rig, {"a"}, 2h, wall_at(16));
  rig.evaluator.emplace(rig.context);
  rig.evaluate();
  REQUIRE(rig.alerts(Kind::condensation).size() == 1);
  CHECK(rig.alerts(Kind::condensation)[0].state == State::resolved);
}

TEST_CASE("a leak is found when it comes late, even if the server dies before it looks") {
  const bool dies = GENERATE(false, true);
  Rig rig;
  run(rig, {"a"}, 3h, {{Quantity::leak, 0}});
  rig.post({posted("a", rig.now - 155min, {{Quantity::leak, 1}})});
  if (dies) rig.evaluator.emplace(rig.context);
  rig.evaluate();
  rig.post({posted("a", rig.now - 165min, {{Quantity::leak, 0}})});
  rig.evaluate();
  REQUIRE(rig.alerts().size() == 1);
  CHECK(rig.alerts()[0].finding.time == rig.now - 155min);
}

// As when nobody hears of them.
void post_unannounced(Rig& rig, const std::vector<service::PostedReading>& readings) {
  service::Context unheard{.database = *rig.database, .now = rig.context.now};
  rig.write([&](storage::Transaction& tx) { service::post_readings(unheard, tx, readings); });
}

TEST_CASE("a late leak is found after a commit that went unanswered") {
  Rig rig;
  run(rig, {"a"}, 3h, {{Quantity::leak, 0}});
  post_unannounced(rig, {posted("a", rig.now - 155min, {{Quantity::leak, 1}})});
  const auto lose_connection = [](storage::Transaction& /*tx*/) -> Result<> { throw storage::Unavailable{"lost"}; };
  REQUIRE_FALSE(rig.database->write(lose_connection));
  rig.now += 1min;
  rig.evaluate();
  CHECK(rig.alerts(Kind::leak).size() == 1);
}

TEST_CASE("a late leak is found though the database fails in mid-examination") {
  Rig rig;
  run(rig, {"a"}, 3h, {{Quantity::leak, 0}});
  rig.post({posted("a", rig.now - 155min, {{Quantity::leak, 1}})});
  // Each examination asks for the time, and so does the filling of the queues before it.
  rig.context.now = [&, calls_left = GENERATE(1, 2)]() mutable {
    if (--calls_left == 0) throw storage::Unavailable{"the connection was lost"};
    return rig.now;
  };
  REQUIRE_THROWS(rig.evaluate());
  rig.evaluate();
  CHECK(rig.alerts(Kind::leak).size() == 1);
}

TEST_CASE("late readings count toward a sum, even if the server dies before it looks") {
  Rig rig;
  add_rule(rig, {.kind = Kind::light, .limits = {{}, 1000}});
  run(rig, {"a"}, 48h, {{Quantity::lux, 0}}, 1h);
  post_unannounced(rig, {posted("a", rig.now - 30h - 30min, {{Quantity::lux, 3000}})});
  rig.evaluator.emplace(rig.context);
  rig.evaluate();
  run(rig, {"a"}, 1h, {{Quantity::lux, 0}}, 1h);
  REQUIRE(rig.alerts(Kind::light).size() == 1);
  CHECK(rig.alerts()[0].finding.value == 1500);
}

TEST_CASE("a sensor that needs a model for an hour is an alert until it has one") {
  Rig rig;
  const auto set_need = [&](bool needs_model, Seconds uplink_age = 0s) {
    rig.write([&](storage::Transaction& tx) {
      storage::Sensor sensor = storage::sensors::find_or_create(tx, "a", rig.now);
      sensor.needs_model = needs_model;
      storage::sensors::update(tx, sensor);
      storage::uplinks::add(tx, sensor.key, {.time = rig.now - uplink_age});
    });
    run(rig, {}, 10min, {});
  };
  set_need(true, 25h);
  run(rig, {}, 2h, {});
  CHECK(rig.alerts().empty());
  for (const bool needs_model : {true, false, true}) set_need(needs_model);
  const Time noticed_at = rig.now;
  run(rig, {}, 50min, {});
  rig.evaluator.emplace(rig.context);
  CHECK(rig.alerts().empty());
  run(rig, {}, 3h, {});
  REQUIRE(rig.alerts().size() == 1);
  CHECK(rig.alerts(Kind::needs_model).at(0).opened_at == noticed_at + 1h);
  CHECK(rig.alerts()[0].state == State::open);
  set_need(false);
  CHECK(rig.alerts()[0].resolution == alert::Resolution::cleared);
}

struct Server {
  service::alerts::SystemWarningNotifier notifier;
  std::map<service::Warnings::Kind, std::string> warnings;
};

// In steps of a minute.
void let_pass(Rig& rig, Seconds length, const std::vector<Server*>& servers) {
  for (const Time end = rig.now + length; rig.now < end; rig.now += 1min) {
    for (Server* server : servers) server->notifier.tell(server->warnings, rig.now.time_since_epoch(), {});
  }
}

// Without the host's name.
Titles headlines(Rig& rig, std::int64_t destination) {
  Titles all = titles(rig, destination);
  for (std::string& title : all) title.resize(title.find(':'));
  return all;
}

TEST_CASE("the end of a warning names the server on which it began") {
  Rig rig;
  add_destination(rig, {.addresses = {"all@example.org"}});
  rig.write([](storage::Transaction& tx) { storage::settings::set(tx, "warning_disk_low", "0123 annex"); });
  Server server{service::alerts::SystemWarningNotifier{rig.context},
                {{service::Warnings::Kind::disk_low, "Make room."}}};
  let_pass(rig, 10min, {&server});
  server.warnings.clear();
  let_pass(rig, 2h, {&server});
  CHECK(titles(rig, 1) == Titles{"Resolved. Disk nearly full: Dewline on annex"});
}

TEST_CASE("a server's warning is told once for each spell") {
  using Warning = service::Warnings::Kind;
  Rig rig;
  Server first{service::alerts::SystemWarningNotifier{rig.context},
               {{Warning::disk_low, "Make room."}, {Warning::backups_share_disk, "Move them."}}};
  Server second{service::alerts::SystemWarningNotifier{rig.context}};
  let_pass(rig, 2min, {&first});
  add_destination(rig, {.addresses = {"all@example.org"}, .spaces = {{"crypt"}}, .escalate_after = 1h});
  add_destination(rig, {.addresses = {"begin@example.org"}, .notify_resolved = false});
  add_destination(rig, {.addresses = {"lender@example.org"}, .server_warnings = false});
  add_destination(rig, {.addresses = {"grave@example.org"}, .min_severity = alert::Severity::critical});
  add_destination(rig, {.enabled = false, .addresses = {"away@example.org"}});
  add_destination(rig, {.kind = storage::Destination::Kind::heartbeat});
  let_pass(rig, 1min, {&first});
  REQUIRE(outbox(rig).size() == 2);
  CHECK(outbox(rig)[0].message.text == "At 2025-01-01 00:02 (UTC): Make room.");

  SECTION("though another server does not have it") { let_pass(rig, 3h, {&first, &second}); }
  SECTION("though another server has it too, as after a restart") {
    second.warnings = first.warnings;
    let_pass(rig, 2h, {&second});
  }
  SECTION("though it comes and goes") {
    for (int turn = 0; turn < 6; ++turn) {
      std::swap(first.warnings, second.warnings);
      let_pass(rig, 50min, {&first});
    }
  }
  first.warnings = second.warnings = {};
  let_pass(rig, 50min, {&first, &second});
  CHECK(outbox(rig).size() == 2);
  let_pass(rig, 15min, {&first, &second});
  first.warnings = {{Warning::disk_low, "Make room."}};
  let_pass(rig, 2min, {&first, &second});
  CHECK(headlines(rig, 1) == Titles{"Disk nearly full", "Resolved. Disk nearly full", "Disk nearly full"});
  CHECK(headlines(rig, 2) == Titles{"Disk nearly full", "Disk nearly full"});
  CHECK(outbox(rig).size() == 5);
}

TEST_CASE("two servers raise one alert") {
  Rig rig;
  service::alerts::Evaluator second{rig.context};
  for (int number = 1; number <= 20; ++number) {
    rig.post({posted(std::to_string(number), rig.now, {{Quantity::leak, 1}})});
    const std::jthread other{[&] { second.work().value(); }};
    rig.evaluate();
  }
  CHECK(rig.alerts().size() == 20);
}

TEST_CASE("each kind opens and resolves") {
  struct Case {
    alert::Rule rule;
    Values good;
    Values bad;
    Seconds opens_after;
  };
  const Case given = GENERATE(values<Case>({
      {{Kind::mold}, dry, air(25, 90), 12h},
      {{Kind::corrosion}, dry, air(5, 85), 14h},
      {{Kind::leak}, {{Quantity::leak, 0}}, {{Quantity::leak, 1}}, 2h},
      {{Kind::battery}, {{Quantity::battery_level, 90}}, {{Quantity::battery_level, 10}}, 2h},
      {{Kind::battery}, {{Quantity::battery_voltage, 3.65}}, {{Quantity::battery_voltage, 3}}, 4h},
      {{.kind = Kind::band, .quantity = "co2_ppm", .limits = {{}, 900}},
       {{Quantity::co2, 500}},
       {{Quantity::co2, 950}},
       4h},
      {{.kind = Kind::swing, .quantity = "rh_pct", .limits = {{}, 10}}, dry, air(20, 38), 4h},
  }));
  CAPTURE(name_of(given.rule.kind));
  Rig rig;
  add_rule(rig, given.rule);
  run(rig, {"a"}, 24h, given.good, 2h);
  const Time turned = rig.now;
  run(rig, {"a"}, 20h, given.bad, 2h);
  REQUIRE(rig.alerts(given.rule.kind).size() == 1);
  CHECK(rig.alerts(given.rule.kind)[0].state == State::open);
  CHECK(to_hours(rig.alerts(given.rule.kind)[0].opened_at - turned) == to_hours(given.opens_after));
  run(rig, {"a"}, 100h, given.good, 2h);
  REQUIRE(rig.alerts(given.rule.kind).size() == 1);
  CHECK(rig.alerts(given.rule.kind)[0].state == State::resolved);
}

TEST_CASE("a light rule counts the year's dose from before it was made") {
  Rig rig;
  run(rig, {"a"}, 48h, {{Quantity::lux, 3000}}, 2h);
  add_rule(rig, {Kind::light});
  run(rig, {"a"}, 4h, {{Quantity::lux, 3000}}, 2h);
  CHECK(rig.alerts().empty());
  run(rig, {"a"}, 2h, {{Quantity::lux, 3000}}, 2h);
  REQUIRE(rig.alerts().size() == 1);
  CHECK(rig.alerts()[0].finding.value == 156'000);
}

TEST_CASE("a calibration that is due alerts until there is a newer one") {
  Rig rig;
  add_rule(rig, {Kind::calibration_due});
  run(rig, {"a"}, 10min, dry);
  const auto calibrate = [&](Seconds lasts) {
    rig.write([&](storage::Transaction& tx) {
      storage::calibrations::add(tx, {.sensor = storage::sensors::find(tx, "a")->key,
                                      .quantity = Quantity::rh,
                                      .period = {rig.now},
                                      .due_at = rig.now + lasts});
    });
    run(rig, {"a"}, 10min, dry);
  };
  calibrate(30 * 24h + 15min);
  CHECK(rig.alerts().empty());
  run(rig, {"a"}, 10min, dry);
  calibrate(365 * 24h);
  REQUIRE(rig.alerts(Kind::calibration_due).size() == 1);
  CHECK(rig.alerts()[0].state == State::resolved);
}

TEST_CASE("silence") {
  const std::vector<std::string> all{"a", "b", "c", "d", "e"};
  const std::vector<std::string> but_a{all.begin() + 1, all.end()};
  Rig rig;
  rig.post({posted("backfilled", rig.now - 50h, dry)});
  run(rig, all, 2h, dry);

  SECTION("of one sensor is its own alert, by its interval") {
    run(rig, but_a, 50min, dry);
    CHECK(rig.alerts().empty());
    run(rig, but_a, 26h, dry);
    REQUIRE(rig.alerts().size() == 1);
    CHECK(rig.alerts(Kind::silent).at(0).sensor == "a");
    run(rig, all, 10min, dry);
    CHECK(rig.alerts()[0].state == State::resolved);
  }
  SECTION("of a whole site is one alert, and a sensor that does not come back then gets its own") {
    run(rig, {}, 5h, dry);
    REQUIRE(rig.alerts().size() == 1);
    CHECK(rig.alerts(Kind::network).at(0).finding.value == 5);
    run(rig, {"b", "c"}, 10min, dry);
    run(rig, but_a, 1h, dry);
    REQUIRE(rig.alerts().size() == 2);
    CHECK(rig.alerts()[0].state == State::resolved);
    CHECK(rig.alerts(Kind::silent).at(0).sensor == "a");
  }
  SECTION("while Dewline itself was down is no alert") {
    rig.now += 5h;
    rig.evaluator.emplace(rig.context);
    rig.evaluate();
    run(rig, all, 1h, dry);
    CHECK(rig.alerts().empty());
  }
}

TEST_CASE("a value that stops is one alert, until it is back") {
  struct Case {
    Values left;
    std::string title;
  };
  const Case given = GENERATE(values<Case>({
      {{{Quantity::temperature, 20}, {Quantity::surface_temperature, 19}}, "Humidity missing: a"},
      {{{Quantity::rh, 60}, {Quantity::surface_temperature, 19}}, "Temperature missing: a"},
      {{{Quantity::surface_temperature, 19}}, "Temperature and humidity missing: a"},
      {air(20, 60), "Surface temperature missing: a"},
  }));
  Rig rig;
  add_destination(rig, {.addresses = {"a@example.org"}});
  run(rig, {"a"}, 6h, wall_at(19), 1h);
  const Time last_seen = rig.now;
  run(rig, {"a"}, 5h, given.left, 1h);
  CHECK(rig.alerts().empty());
  run(rig, {"a"}, 1h, given.left, 1h);
  REQUIRE(rig.alerts(Kind::silent).size() == 1);
  CHECK(rig.alerts()[0].finding.since == last_seen);
  rig.evaluator.emplace(rig.context);
  run(rig, {"a"}, 14h, given.left, 1h);
  run(rig, {"a"}, 1h, wall_at(19), 1h);
  CHECK(titles(rig, 1) == Titles{given.title, "Resolved. " + given.title});
}

TEST_CASE("a value that is rare, or was only tried out, has not stopped") {
  Rig rig;
  run(rig, {"a"}, 2h, wall_at(19), 1h);
  for (int round = 0; round < 6; ++round) {
    run(rig, {"a"}, 8h, {{Quantity::temperature, 20}}, 1h);
    run(rig, {"a"}, 1h, dry, 1h);
  }
  CHECK(rig.alerts().empty());
}

TEST_CASE("a lost probe clears nothing, and is given up after a week, unlike a lost humidity") {
  Rig rig;
  run(rig, {"a"}, 30h, wall_at(12), 2h);
  run(rig, {"a"}, 6 * 24h, air(20, 40), 2h);
  REQUIRE(rig.alerts().size() == 4);  // condensation, mold, corrosion and silent
  for (const alert::Alert& one : rig.alerts()) CHECK(one.state == State::open);

  SECTION("unless it comes back dry") {
    run(rig, {"a"}, 5 * 24h, wall_at(20), 2h);
    for (const alert::Alert& one : rig.alerts()) CHECK(one.resolution == alert::Resolution::cleared);
  }
  SECTION("for good") {
    run(rig, {"a"}, 26h, air(20, 40), 2h);
    for (const alert::Alert& one : rig.alerts()) CHECK(one.resolution == alert::Resolution::no_longer_watched);
    rig.post({posted("a", rig.now - 5h, air(20, 40))});  // so late that the year is read again
    run(rig, {"a"}, 9 * 24h, {{Quantity::temperature, 20}}, 2h);
    REQUIRE(rig.alerts().size() == 5);
    CHECK(rig.alerts()[4].finding.quantity == "rh_pct");
    CHECK(rig.alerts()[4].state == State::open);
  }
}

TEST_CASE("materials set the corrosion limit") {
  const auto limit = [](std::string_view names, std::vector<alert::Rule> inherited = {},
                        std::vector<alert::Rule> own = {}) {
    const auto checks =
        alert::checks_from({std::move(inherited), {}, std::move(own), risk::parse_materials(names).value()});
    const auto found = std::ranges::find(checks, Kind::corrosion, &alert::Check::kind);
    return found == checks.end() ? std::nullopt : found->limits.max;
  };
  const alert::Rule at_70{.kind = Kind::corrosion, .limits = {{}, 70}};
  CHECK(limit("") == 80.0);
  CHECK(limit("stone,metal") == 80.0);
  CHECK(limit("metal,bronze") == 55.0);
  CHECK(limit("iron,bronze") == 30.0);
  CHECK(limit("metal", {at_70}) == 70.0);
  CHECK(limit("bronze", {at_70}) == 55.0);
  CHECK(limit("bronze", {}, {at_70}) == 70.0);
  CHECK(limit("stone", {}, {at_70}) == 70.0);
  CHECK_FALSE(limit("stone,paper"));
  CHECK_FALSE(limit("stone", {at_70}));
}

TEST_CASE("reminders and escalation go on until someone acknowledges") {
  const Values wet{{Quantity::leak, 1}};
  Rig rig;
  add_destination(rig, {.addresses = {"first@example.org"}, .remind_every = 2h});
  add_destination(rig, {.addresses = {"second@example.org"}, .escalate_after = 3h});
  add_destination(rig, {.addresses = {"third@example.org"}, .escalate_after = 12h});
  run(rig, {"a"}, 4h, wet, 1h);
  REQUIRE(service::alerts::acknowledge(rig.context, 1, rig.now + 5h, {}));
  run(rig, {"a"}, 4h, wet, 1h);
  CHECK(titles(rig, 1) == Titles{"Water leak: a", "Still open. Water leak: a"});
  run(rig, {"a"}, 1h, wet, 1h);
  REQUIRE(service::alerts::acknowledge(rig.context, 1, {}, {}));
  run(rig, {"a"}, 30h, wet, 1h);
  run(rig, {"a"}, 2h, {{Quantity::leak, 0}}, 1h);
  CHECK(titles(rig, 1).size() == 4);
  CHECK(titles(rig, 2) ==
        Titles{"Not acknowledged. Water leak: a", "Still open. Water leak: a", "Resolved. Water leak: a"});
  CHECK(titles(rig, 3).empty());
}

TEST_CASE("the digest comes on Monday morning, and only the newest heartbeat is kept") {
  Rig rig;  // on a Wednesday
  add_destination(rig,
                  {.addresses = {"a@example.org"}, .min_severity = alert::Severity::critical, .weekly_digest = true});
  add_destination(rig, {.kind = storage::Destination::Kind::heartbeat});
  run(rig, {"a"}, 5 * 24h + 4h, {{Quantity::battery_level, 5}}, 4h);
  CHECK(outbox(rig, 1).empty());
  run(rig, {"a"}, 24h, {{Quantity::battery_level, 5}}, 4h);
  REQUIRE(titles(rig, 1) == Titles{"The week in Dewline: 1 alert unresolved"});
  CHECK_THAT(outbox(rig, 1)[0].message.text, Catch::Contains("- Battery low: a, from 2025-01-01 04:00 (UTC)"));
  REQUIRE(outbox(rig, 2).size() == 1);
  CHECK(outbox(rig, 2)[0].created_at == rig.now);
}

TEST_CASE("a queued mail keeps its attachments, and none of its text becomes a header") {
  Rig rig;
  alert::Mail mail{{"a@example.org"},
                   "Report\r\nBcc: b@example.org",
                   "Here. \n--=_id",
                   {{"May\r\n.pdf", "a\r\nb: c", {"%PDF\0\xff", 6}}}};
  REQUIRE(
      rig.database->write([&](storage::Transaction& tx) { return service::alerts::queue_mail(tx, mail, rig.now); }));
  mail.attachments =
      rig.database->read([&](const auto& snapshot) { return storage::outbox::attachments_of(snapshot, 1); });
  CHECK(alert::format_mail(mail, "d@example.org", "id", rig.now) ==
        "From: Dewline <d@example.org>\r\nTo: a@example.org\r\nSubject: Report  Bcc: b@example.org\r\n"
        "Date: Wed, 1 Jan 2025 00:00:00 +0000\r\nMessage-ID: <id@example.org>\r\nAuto-Submitted: auto-generated\r\n"
        "MIME-Version: 1.0\r\nContent-Type: multipart/mixed;\r\n boundary=\"=_id\"\r\n\r\n"
        "--=_id\r\nContent-Type: text/plain; charset=UTF-8\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n"
        "Here.=20\r\n--=3D_id\r\n"
        "--=_id\r\nContent-Type: application/octet-stream\r\nContent-Disposition: attachment;\r\n"
        " filename*=UTF-8''May%20%20.pdf\r\nContent-Transfer-Encoding: base64\r\n\r\nJVBERgD/\r\n--=_id--\r\n");
  CHECK(rig.database->read([&](const auto& snapshot) { return storage::outbox::due(snapshot, rig.now); }).size() == 1);
}

// Both are pure functions: nothing is looked up or connected to.
TEST_CASE("link-local mail servers and destinations are refused") {
  for (const std::string host : {"169.254.1.1", "0xa9fe0101", "[fe80::1]", "[::ffff:169.254.1.1]"}) {
    CAPTURE(host);
    CHECK_FALSE(service::alerts::parse_mail_host(host));
    CHECK_FALSE(service::alerts::check_channel({.kind = storage::Destination::Kind::slack, .url = "http://" + host}));
  }
  CHECK_FALSE(service::alerts::parse_mail_host("example.org/@169.254.1.1"));
  CHECK(service::alerts::parse_mail_host("10.0.0.25"));
  CHECK(service::alerts::host_of("https://user:secret@Example.org:8443/secret?a@b") == "example.org:8443");
}

TEST_CASE("a slow client's backlog is bounded, and it is told") {
  service::EventStream stream{{}};
  for (int event = 0; event < 10'000; ++event) stream.add(std::string(1000, 'x'));
  std::string backlog;
  stream.await([&](const Result<std::string>& piece) { backlog = piece.value(); });
  CHECK(backlog.starts_with("event: reset\n"));
  CHECK(backlog.size() < 600'000);
}

TEST_CASE("a guideline's limits beat wider rules, and yield to the space's own") {
  const auto rh_limits = [](std::string_view name, Kind kind, std::vector<alert::Rule> own = {}) {
    const std::vector<risk::AppliedGuideline> applied{{risk::find_guideline(name).value()}};
    const alert::Rule wider{.kind = Kind::band, .quantity = "rh_pct", .limits = {{}, 90}};
    for (const alert::Check& check : alert::checks_from({{wider}, alert::rules_of(applied, {}), std::move(own)})) {
      if (check.kind == kind && check.quantity == "rh_pct") return check.limits;
    }
    return risk::Limits{};
  };
  CHECK(rh_limits("bizot", Kind::band) == risk::Limits{40, 60});
  CHECK(rh_limits("ashrae-aa", Kind::band) == risk::Limits{30, 70});
  CHECK(rh_limits("ashrae-aa", Kind::swing) == risk::Limits{{}, 10});
  CHECK(rh_limits("bizot", Kind::band, {{.kind = Kind::band, .quantity = "rh_pct", .limits = {45, 55}}}) ==
        risk::Limits{45, 55});
  CHECK_FALSE(rh_limits("bizot", Kind::swing, {{.kind = Kind::swing, .enabled = false}}).any());
}

}  // namespace
}  // namespace dewline::test
