// Input: ChirpStack's name of the event, a line break, and the body.
#include "core/base/name.hpp"
#include "core/codec/models.hpp"
#include "core/json/value.hpp"
#include "core/sensor/sensor_id.hpp"
#include "core/uplink/parse.hpp"
#include "core/uplink/redact.hpp"
#include "core/uplink/thingpark_token.hpp"
#include "tests/core/uplink/examples.hpp"
#include "tests/fuzz/fuzzer.hpp"

namespace dewline::fuzz {
namespace {

using uplink::Event;

bool is_within(std::optional<double> value, double min, double max) { return !value || (value >= min && value <= max); }

void check(const Event& event) {
  if (event.kind != Event::Kind::other && event.kind != Event::Kind::confirmation) {
    require(parse_sensor_id(event.sensor_id).value_or("?") == event.sensor_id, event.sensor_id);
  }
  for (const std::string& name : {event.device_name, event.model_hint, event.radio.gateway}) {
    require(name.empty() || parse_name(name).value_or("") == name, name);
  }
  for (const std::string& object : {event.decoded, event.normalized}) {
    require(object.empty() || json::Document::parse(object).has_value(), object);
  }
  require(!event.server.empty());
  require(event.port >= 0 && event.port <= 255);
  require(!event.time || is_in_bounds(*event.time));
  require(is_within(event.battery_pct, 0, 100));
  require(is_within(event.radio.rssi_dbm, -200, 50) && is_within(event.radio.snr_db, -100, 100));
  require(is_one_line(event.confirmation_token, 2048));
  const codec::Model* model = codec::recognise_model(event.model_hint);
  require(model == nullptr || codec::find_model(model->name) == model);
}

}  // namespace

std::vector<std::string> seeds() {
  std::vector<std::string> all{
      "LrnDevEui=02000000000000C1&AS_ID=a&Time=12%3A00&Token=00\n"
      R"({"DevEUI_uplink":{"CustomerID":"7","DevEUI":"02000000000000C1","FPort":2,"FCntUp":9}})",
      "\n{\"AppKey\":\"a\\\"b\",\"to\":\"mqtt://me:s@example.org\",\"a\":[\"dwl_s\",\"Basic czM=\"]}",
      "\nAuthorization: Digest s\r\n<AppSKey>s</AppSKey>a=1&pwd=s"};
  for (const auto* examples : {&uplink::examples::well_formed, &uplink::examples::malformed}) {
    for (const auto& example : *examples) all.push_back(example.event_name + '\n' + example.body);
  }
  return all;
}

void examine(std::string_view input) {
  const std::string_view first_line = take_until(input, '\n');
  if (const auto events = uplink::parse({input, first_line}); !is_clearly_refused(events)) {
    require(!events->empty());
    std::ranges::for_each(*events, check);
  } else {
    const std::string shown = uplink::redact(input);
    require(is_one_line(shown, 4000), shown);
  }
  require(is_one_line(uplink::aws_confirmation_token(input).value_or(""), 2048));
  require(!uplink::thingpark_token_matches(input, first_line, "a key that the fuzzer cannot hash"));
}

}  // namespace dewline::fuzz
