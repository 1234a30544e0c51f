#include "cli/commands/table.hpp"
#include "core/base/text.hpp"
#include "core/json/json.hpp"
#include "core/series/observation.hpp"
#include "service/ingest/decoding.hpp"

namespace dewline::cli {
namespace {

Result<Bytes> parse_payload(std::string_view hex) {
  if (auto bytes = parse_hex(hex.starts_with("0x") ? hex.substr(2) : hex)) return std::move(*bytes);
  return invalid("{} is not hexadecimal bytes, such as 016700d2.", quote(hex));
}

Json json_of(const codec::Decoded& decoded) {
  Json json = {{"readings", Json::array()}};
  for (const codec::Sample& sample : decoded.samples) {
    Json& reading = json["readings"].emplace_back(Json::object());
    if (sample.time) reading["time"] = *sample.time;
    if (sample.age) reading["age_s"] = *sample.age;
    reading.update(series::json_of_values({{}, sample.values}, psychro::UnitSystem::metric));
  }
  if (decoded.sample_interval) json["sample_interval_s"] = decoded.sample_interval;
  if (!decoded.note.empty()) json["note"] = decoded.note;
  return json;
}

Result<Action> prepare_decode(Parameters& options) {
  options.require("model");
  options.require("port");
  const auto model = options.parsed("model", service::parse_model);
  const auto port = options.integer("port", 0, 255);
  const auto interval_s = options.integer("interval", 1, Seconds{std::chrono::days{7}}.count());
  const auto payload = options.parsed("hex", parse_payload);
  if (const auto checked = options.finish(); !checked) return pass_on(checked);
  const codec::Decoded decoded = (*model)->decode(
      {static_cast<int>(*port), *payload, interval_s ? std::optional{Seconds{*interval_s}} : std::nullopt});
  return printing(json::dump(json_of(decoded)) + '\n');
}

}  // namespace

Commands decode_commands() {
  return {{"decode",
           "Decode one payload, and print its readings as JSON",
           {{"model", "MODEL", "Such as dragino-lht65 (required)"},
            {"port", "N", "The frame's port (required)"},
            {"interval", "SECONDS", "The device's sample interval, for frames that list samples without times"},
            argument("hex", "The payload")},
           prepare_decode}};
}

}  // namespace dewline::cli
