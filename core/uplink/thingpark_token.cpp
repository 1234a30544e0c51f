// The token is the SHA-256 of some of the report's values, then the decoded query, then the key, with nothing between.
#include "core/uplink/thingpark_token.hpp"

#include <algorithm>
#include <boost/url/pct_string_view.hpp>

#include "core/base/text.hpp"
#include "core/uplink/body.hpp"

namespace dewline::uplink {
namespace {

struct Parameter {
  std::string_view name;
  std::string value;
};
using Query = std::vector<Parameter>;

// A `+` stays: it is the sign of the time's offset.
std::string percent_decode(std::string_view text) {
  const auto encoded = boost::urls::make_pct_string_view(text);
  return encoded ? encoded->decode() : std::string{text};
}

Query parse_query(std::string_view raw_query) {
  Query query;
  for (const std::string_view pair : split(raw_query, '&')) {
    const std::size_t equals = pair.find('=');
    if (equals == std::string_view::npos) continue;
    query.push_back({pair.substr(0, equals), percent_decode(pair.substr(equals + 1))});
  }
  return query;
}

std::string_view value_of(const Query& query, std::string_view name) {
  const auto found = std::ranges::find(query, name, &Parameter::name);
  return found == query.end() ? std::string_view{} : found->value;
}

Query in_thingparks_order(const Query& query) {
  Query ordered;
  for (const std::string_view name : {"LrnDevEui", "LrnFPort", "LrnInfos", "AS_ID", "Time"}) {
    if (const auto found = std::ranges::find(query, name, &Parameter::name); found != query.end()) {
      ordered.push_back(*found);
    }
  }
  return ordered;
}

std::string hashed_query(const Query& query) {
  std::vector<std::string> pairs;
  for (const auto& [name, value] : query) {
    if (name != "Token") pairs.push_back(fmt::format("{}={}", name, value));
  }
  return join(pairs, "&");
}

std::string hashed_values(const json::Member& report) {
  const auto field = [&](std::string_view name, std::string_view absent = "") {
    const json::Value value = report.value[name];
    if (const auto number = value.integer()) return std::to_string(*number);
    return std::string{value.string().value_or(absent)};
  };
  std::string device = field("CustomerID") + field("DevEUI");
  const std::string kind = to_lower(report.key);
  if (kind == "deveui_uplink") return device + field("FPort", "0") + field("FCntUp") + field("payload_hex");
  if (kind == "deveui_downlink_sent") return device + field("FPort", "0") + field("FCntDn");
  return device;
}

}  // namespace

bool thingpark_token_matches(std::string_view body, std::string_view raw_query, std::string_view key) {
  if (key.empty()) return false;
  const Query query = parse_query(raw_query);
  const std::string token = to_lower(value_of(query, "Token"));
  if (token.empty()) return false;
  const auto document = json::Document::parse(body);
  if (!document) return false;

  // Anything beside the report would not be covered by the hash, yet `parse` might read it as another server's message.
  const auto members = document->root().members();
  if (members.size() != 1 || !members[0].key.starts_with("DevEUI_")) return false;
  // The values are joined with nothing between, so the same text could be cut to name another device.
  const std::string_view named_device = value_of(query, "LrnDevEui");
  if (!named_device.empty() && to_lower(named_device) != to_lower(text_of(members[0].value["DevEUI"]))) return false;

  const std::string values = hashed_values(members[0]);
  const auto matches = [&](const Query& hashed) {
    return equal_in_constant_time(token, to_hex(sha256(values + hashed_query(hashed) + to_lower(key))));
  };
  // A proxy may have sorted the parameters, or the webhook's URL may have some of its own.
  return matches(query) || matches(in_thingparks_order(query));
}

}  // namespace dewline::uplink
