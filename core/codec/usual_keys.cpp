#include "core/codec/usual_keys.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "core/base/text.hpp"
#include "core/codec/object_value.hpp"

namespace dewline::codec {
namespace {

using json::Value;

// A key counts only as a whole, which keeps out look-alikes such as mcu_temperature and light_level.
struct Keys {
  Quantity quantity;
  std::string_view unit;               // empty for the quantity's own
  std::string_view names;              // each between spaces, in lower case and without separators
  std::optional<double> when_missing;  // what the formatter writes when there is no probe
};

// Of two keys for one quantity, the earlier here wins.
constexpr std::array key_table{
    Keys{Quantity::temperature, "",
         " airtemperature ambienttemperature tempcsht tempcsht31 temperaturec temperature temp tempc sensortemperature"
         " temperaturesensor tempreport "},
    Keys{Quantity::temperature, "F", " temperaturef tempf "},
    Keys{Quantity::rh, "",
         " airhumidity relativehumidity humsht humsht31 rhpct humidity rh hum humi humiditysensor humidityreport "},
    Keys{Quantity::surface_temperature, "",
         " surfacetemperaturec surfacetemperature tempcds tempctmp117 externaltemperature irexternaltemperature "},
    Keys{Quantity::surface_temperature, "", " tempc1 ", -0.1},
    Keys{Quantity::surface_temperature, "", " extthermistortemperature ", 0},
    Keys{Quantity::lux, "", " lux illuminance illumination illlx luminosity illuminancesensor luxreport light "},
    Keys{Quantity::uv, "", " uvuwlm "},
    Keys{Quantity::co2, "", " co2ppm co2 co2concentration concentration "},
    Keys{Quantity::leak, "", " leak waterleak waterleakstatus leakagestatus floodalarm "},
    Keys{Quantity::wind, "", " windkmh "},
    Keys{Quantity::battery_voltage, "", " batteryv batteryvoltage batteryvolt batv volt voltage "},
    Keys{Quantity::battery_voltage, "mV", " batmv batterymv vdd "},
    Keys{Quantity::battery_level, "", " batterypct batterypercent batterypercentage rembattcapacity batteryreport "},
};

// Only Cayenne LPP's names take a channel, as in temperature_1 or "temperatureSensor": {"1": 21}.
constexpr std::string_view channel_names =
    " temperature relativehumidity humidity luminosity illuminance concentration voltage temperaturesensor"
    " humiditysensor illuminancesensor ";

constexpr std::string_view unitless_battery_names = " battery batt bat ";

// A value under a key of the table.
struct Candidate {
  const Keys* keys;
  std::size_t place;     // of its name among `keys->names`
  std::int64_t channel;  // -1 for none
  std::string_view key;
  Value value;
};

// Where the key stands among `names`, whatever its case and separators; npos if it does not.
std::size_t place_among(std::string_view names, std::string_view key) {
  std::string name = to_lower(key);
  std::erase_if(name, [](char c) { return c == '_' || c == '-' || c == ' '; });
  return names.find(" " + name + " ");
}

bool is_among(std::string_view names, std::string_view key) {
  return place_among(names, key) != std::string_view::npos;
}

void add_candidate(std::string_view name, Candidate candidate, std::vector<Candidate>& candidates) {
  for (const Keys& keys : key_table) {
    candidate.keys = &keys;
    candidate.place = place_among(keys.names, name);
    if (candidate.place != std::string_view::npos) candidates.push_back(candidate);
  }
}

void add_candidates(const json::Member& member, std::vector<Candidate>& candidates) {
  const auto& [key, value] = member;
  const std::size_t separator = key.rfind('_');
  const auto suffix = separator == std::string_view::npos ? std::nullopt : parse_integer(key.substr(separator + 1));
  if (suffix) {
    const std::string_view stem = key.substr(0, separator);
    if (!is_among(channel_names, stem)) return;
    add_candidate(stem, {.channel = *suffix, .key = key, .value = value}, candidates);
    return;
  }
  if (!value.is_object() || value["value"].exists() || value["values"].exists()) {
    add_candidate(key, {.channel = -1, .key = key, .value = value}, candidates);
    return;
  }
  if (!is_among(channel_names, key)) return;
  for (const json::Member& inner : value.members()) {
    const auto channel = parse_integer(inner.key);
    if (channel) add_candidate(key, {.channel = *channel, .key = key, .value = inner.value}, candidates);
  }
}

// Adeunis lists its samples under `values`, newest first.
std::optional<ObjectValue> read_newest(Value value, Quantity quantity, Findings& findings) {
  const auto values = value["values"].items();
  if (values.empty()) return read_object_value(value, quantity);
  if (values.size() > 1) findings.note("Only the newest of several samples was taken. Set the model to get them all.");
  auto newest = read_object_value(values.front(), quantity);
  if (newest && newest->unit.empty()) newest->unit = value["unit"].string().value_or("");
  return newest;
}

void read_candidate(const Candidate& candidate, Findings& findings) {
  const Keys& keys = *candidate.keys;
  const auto value = read_newest(candidate.value, keys.quantity, findings);
  if (!value) {
    findings.note(fmt::format("{} is not a number.", quote(candidate.key)));
    return;
  }
  if (value->number == keys.when_missing) return;
  if (const Unit* unit = find_unit(keys.quantity, value->unit.empty() ? keys.unit : value->unit);
      unit != nullptr && unit->name != uv_irradiance_unit) {
    findings.set(keys.quantity, unit->to_metric(value->number));
  } else {
    findings.note(fmt::format("{} has the unknown unit {}.", quote(candidate.key), quote(value->unit)));
  }
}

// Vendors mean volts, millivolts or percent by "battery". Where it could be either, as 3 could, it gives nothing.
std::string_view guess_battery_unit(double number) {
  const bool whole = number == std::floor(number);
  if (number >= 1000) return "mV";
  if (!whole && number > 1 && number < 5) return "V";
  if (number > 30 || (whole && (number < 2 || number > 4))) return "%";
  return "unknown";
}

void read_unitless_battery(Value given, Findings& findings) {
  const auto value = read_object_value(given, Quantity::battery_voltage);
  if (!value) return;
  const std::string_view name = value->unit.empty() ? guess_battery_unit(value->number) : value->unit;
  for (const Quantity quantity : {Quantity::battery_voltage, Quantity::battery_level}) {
    if (const Unit* unit = find_unit(quantity, name)) {
      findings.set_fallback(quantity, unit->to_metric(value->number));
      return;
    }
  }
  findings.note("The battery value could be volts or percent, so it was left out. A field map can say which.");
}

void read_keys(Value object, Findings& findings) {
  std::vector<Candidate> candidates;
  for (const json::Member& member : object.members()) {
    if (!member.value.has_value()) continue;
    is_among(unitless_battery_names, member.key) ? read_unitless_battery(member.value, findings)
                                                 : add_candidates(member, candidates);
  }
  // Servers do not keep the order of keys, so it must not decide.
  std::ranges::sort(candidates, {}, [](const Candidate& one) { return std::tuple{one.keys, one.place, one.channel}; });
  std::optional<Quantity> last;
  for (const Candidate& candidate : candidates) {
    if (candidate.keys->quantity != last) read_candidate(candidate, findings);
    last = candidate.keys->quantity;
  }
}

// SenseCAP: {"measurementId": 4097, "measurementValue": 21.5}, in a list or a list of lists.
void read_messages(Value messages, Findings& findings) {
  constexpr std::array from_first_id{Quantity::temperature, Quantity::rh, Quantity::lux, Quantity::co2};
  constexpr double first_id = 4097;
  for (const Value message : messages.items()) {
    read_messages(message, findings);
    if (const auto percent = message["battery"].number()) findings.set(Quantity::battery_level, *percent);
    const auto id = read_object_value(message["measurementId"], Quantity::co2);
    if (!id || id->number < first_id || id->number >= first_id + from_first_id.size()) continue;
    const Quantity quantity = from_first_id.at(static_cast<std::size_t>(id->number - first_id));
    if (const auto value = read_object_value(message["measurementValue"], quantity)) {
      findings.set(quantity, value->number);
    }
  }
}

std::optional<Time> time_of(Value record) {
  const Value time = record["timestamp"].exists() ? record["timestamp"] : record["time"];
  if (const auto number = time.number()) return time_from_unix_number(*number);
  return parse_rfc3339(time.string().value_or(""));
}

void read_records(const std::vector<Value>& records, Findings& findings) {
  for (const Value record : records) {
    if (const auto time = time_of(record)) {
      findings.select_time(*time);
      read_keys(record, findings);
    } else {
      findings.note("Records with no readable time were left out. Set the model to get them.");
    }
  }
  findings.select_live();
}

// Laird's aggregate lists samples oldest first, and only a backlog gives each a time.
void read_readings(std::vector<Value> readings, Findings& findings) {
  if (!readings.empty() && !readings.back()["timestamp"].exists() && !readings.back()["time"].exists()) {
    read_keys(readings.back(), findings);
    readings.pop_back();
  }
  read_records(readings, findings);
}

// Frames that the makers' formatters present as if they were live.
std::optional<std::string_view> why_not_live(Value object) {
  if (object["TempC_SHT"].number() == 0 && object["Hum_SHT"].number() == 0 && object["BatV"].number() == 0) {
    return "The device has no stored records for the period that was asked for.";
  }
  const bool is_backlog = to_lower(object["msgType"].string().value_or("")).find("backlog") != std::string::npos;
  if (is_backlog || object["DATALOG"].exists()) return "The frame holds stored records. Set the model to get them.";
  return std::nullopt;
}

}  // namespace

void read_usual_keys(Value decoded, Findings& findings) {
  for (const Value object : {decoded, decoded["data"], decoded["bytes"]}) {
    if (const auto why = why_not_live(object)) {
      findings.note(*why);
      continue;
    }
    read_keys(object, findings);
    read_messages(object["messages"], findings);
    read_readings(object["readings"].items(), findings);
    read_records(object["history"].items(), findings);
  }
}

}  // namespace dewline::codec
