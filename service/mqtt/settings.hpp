// What a connection's settings may be, and what they come to once the defaults are filled in.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/result.hpp"
#include "storage/site/connections.hpp"

namespace dewline::service::mqtt {

using storage::connections::Kind;
using storage::connections::Record;
using storage::connections::Settings;

// Errors quote nothing of the text, in case a key was pasted into the wrong field.
Result<Kind> parse_kind(std::string_view text);
Result<std::string> parse_host(std::string_view text);
Result<std::string> parse_application(std::string_view text);
Result<std::string> parse_api_url(std::string_view text);
Result<std::string> parse_api_key(std::string_view text);
Result<std::string> parse_credential(std::string_view text);
Result<std::string> parse_certificate(std::string_view text);
Result<std::string> parse_topic_filter(std::string_view text);
Result<std::string> parse_topic_prefix(std::string_view text);

int port_of(const Settings& settings);
std::optional<std::string> username_of(const Settings& settings);
std::vector<std::string> topic_filters_of(const Settings& settings);
std::string topic_prefix_of(const Settings& settings);
std::string api_url_of(const Settings& settings);
std::string stored_uplinks_url_of(const Settings& settings);
std::string client_id_of(const Record& record);
std::string display_name_of(const Settings& settings);

inline bool uses_mqtt(const Settings& settings) { return settings.enabled && settings.mqtt; }
inline bool uses_backfill(const Settings& settings) {
  return settings.enabled && settings.kind == Kind::things_stack && settings.backfill;
}

}  // namespace dewline::service::mqtt
