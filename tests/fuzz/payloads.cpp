// Input: `b`, a port, a sample interval in two bytes, and a payload for every model. Or else three lines: a decoded
// object, a normalised payload and a field map.
#include "core/codec/decoded_object.hpp"
#include "core/codec/models.hpp"
#include "core/json/json.hpp"
#include "tests/core/codec/examples.hpp"
#include "tests/fuzz/fuzzer.hpp"

namespace dewline::fuzz {
namespace {

void check(const codec::Decoded& decoded) {
  require(decoded.note.empty() ? !decoded.samples.empty() : is_sentence(decoded.note), decoded.note);
  require(!decoded.sample_interval || decoded.sample_interval > Seconds{0});
  for (const codec::Sample& sample : decoded.samples) {
    require(!sample.values.empty() && is_possible(sample.values) && !sample.values.has(Quantity::probe_temperature));
    require(!sample.time || is_in_bounds(*sample.time));
    require(sample.tolerance >= Seconds{0});
    require(!sample.age || (!sample.time && sample.age >= Seconds{0} && sample.tolerance > Seconds{0}));
  }
}

void examine_frame(ByteView bytes) {
  if (bytes.size() < 3) return;
  const Seconds interval{bytes[1] << 8 | bytes[2]};
  const codec::Frame frame{bytes[0], bytes.subspan(3), interval > Seconds{0} ? std::optional{interval} : std::nullopt};
  for (const codec::Model& model : codec::models()) check(model.decode(frame));
}

json::Value root_of(const Result<json::Document>& document) { return document ? document->root() : json::Value{}; }

Result<codec::FieldMap> map_from(std::string_view text) {
  if (text.empty()) return codec::FieldMap{};
  return json::parse(text).and_then(codec::parse_field_map).and_then(codec::validated);
}

void examine_objects(std::string_view lines) {
  const auto decoded = json::Document::parse(take_until(lines, '\n'));
  const auto normalized = json::Document::parse(take_until(lines, '\n'));
  const auto map = map_from(lines);
  if (is_clearly_refused(map)) return;
  require(map_from(json::dump(codec::json_of(*map))) == *map);
  check(codec::decode_object(root_of(decoded), root_of(normalized), *map));
}

}  // namespace

std::vector<std::string> seeds() {
  std::vector<std::string> all{
      R"({"a/b":[0,{"value":68}],"h":"0.5","ok":false})"
      "\n\n"
      R"({"temperature_c":{"pointer":"/a~1b/1","unit":"F"},"rh_pct":{"pointer":"/h","unit":"fraction"},)"
      R"("leak":{"pointer":"/ok","unit":"dry"}})",
      R"({"u":15,"l":200})"
      "\n\n"
      R"({"uv_uw_lm":{"pointer":"/u","unit":"mW/m2"},"lux":{"pointer":"/l"}})"};
  const auto add_frame = [&all](int port, int interval_s, std::string_view hex) {
    const Bytes bytes = parse_hex(fmt::format("{:02x} {:04x} {}", port, interval_s, hex)).value();
    all.push_back('b' + std::string{bytes.begin(), bytes.end()});
  };
  for (const auto& vector : codec::examples::vectors) add_frame(vector.port, vector.interval_s, vector.hex);
  add_frame(1, 0, "1e07ffe75f40320019c800fa2003844031c00400000e74001ce600ffe0039d40");  // Dewline's own node
  for (const auto& example : codec::examples::usual_keys) all.push_back(printable(example.object));
  for (const auto& example : codec::examples::normalized_payloads) all.push_back('\n' + printable(example.object));
  return all;
}

void examine(std::string_view input) {
  input.starts_with('b') ? examine_frame(bytes_of(input.substr(1))) : examine_objects(input);
}

}  // namespace dewline::fuzz
