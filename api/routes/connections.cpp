#include "service/mqtt/connections.hpp"

#include "api/routes/table.hpp"
#include "core/base/text.hpp"
#include "core/json/fields.hpp"

namespace dewline::api {
namespace {

namespace mqtt = service::mqtt;
using mqtt::Kind;
using mqtt::Record;
using mqtt::Settings;

std::string_view secret_name(Kind kind) { return kind == Kind::things_stack ? "api_key" : "password"; }

// A member that is given replaces its setting, and null puts the default back. Each kind knows only its own.
class SettingsReader {
 public:
  SettingsReader(json::Fields& fields, Settings& settings) : fields_(fields), settings_(settings) {}

  Result<> read() {
    const Settings before = settings_;
    if (fields_.parsed("kind", mqtt::parse_kind).value_or(before.kind) != before.kind) {
      fields_.refuse("kind", "It cannot be changed. Add another connection.");
    }
    read_broker();
    switch (settings_.kind) {
      case Kind::things_stack: read_things_stack(); break;
      case Kind::chirpstack: read_chirpstack(); break;
      case Kind::publish: read_publish(); break;
    }
    keep_secret_at_home(before);
    return fields_.finish();
  }

 private:
  void text(std::string_view name, std::optional<std::string>& setting, Result<std::string> (*parse)(std::string_view),
            std::size_t max_bytes = 2000) {
    if (!fields_.has(name)) return;
    const auto given = fields_.text(name, max_bytes);
    setting = given ? fields_.checked(name, parse(*given)) : std::nullopt;
  }

  void flag(std::string_view name, bool Settings::*setting) {
    if (fields_.has(name)) settings_.*setting = fields_.boolean(name).value_or(Settings{}.*setting);
  }

  void need(std::string_view name, bool is_there) {
    if (!is_there) fields_.refuse(name, "It is missing.");
  }

  void read_broker() {
    if (fields_.has("name")) settings_.name = fields_.name("name");
    flag("enabled", &Settings::enabled);
    if (fields_.has("host")) settings_.host = fields_.parsed("host", mqtt::parse_host).value_or("");
    need("host", !settings_.host.empty());
    if (fields_.has("port")) settings_.port = fields_.integer("port", 1, 65535);
    flag("tls", &Settings::tls);
    text("ca_certificate", settings_.ca_certificate, mqtt::parse_certificate, 64 * kibibyte);
    text("client_id", settings_.client_id, mqtt::parse_credential, 200);
  }

  void read_things_stack() {
    text("application", settings_.application, mqtt::parse_application);
    need("application", settings_.application.has_value());
    text("api_key", settings_.secret, mqtt::parse_api_key);
    need("api_key", settings_.secret.has_value());
    flag("mqtt", &Settings::mqtt);
    flag("backfill", &Settings::backfill);
    text("api_url", settings_.api_url, mqtt::parse_api_url);
  }

  void read_login() {
    text("username", settings_.username, mqtt::parse_credential);
    text("password", settings_.secret, mqtt::parse_credential);
    if (settings_.secret && !settings_.username) fields_.refuse("username", "MQTT needs one with a password.");
  }

  void read_chirpstack() {
    read_login();
    text("application", settings_.application, mqtt::parse_application);
    text("topic", settings_.topic, mqtt::parse_topic_filter);
  }

  void read_publish() {
    read_login();
    text("topic_prefix", settings_.topic, mqtt::parse_topic_prefix);
    flag("home_assistant", &Settings::home_assistant);
  }

  // Otherwise a secret could be read back by pointing the connection at one's own server.
  void keep_secret_at_home(const Settings& before) {
    const bool goes_elsewhere = settings_.host != before.host || (before.tls && !settings_.tls) ||
                                mqtt::api_url_of(settings_) != mqtt::api_url_of(before);
    const std::string_view name = secret_name(settings_.kind);
    if (before.secret && goes_elsewhere && !fields_.has(name)) {
      fields_.refuse(name, "Give it again, since it would now be sent to another server, or without TLS.");
    }
  }

  json::Fields& fields_;
  Settings& settings_;
};

void write_own_settings(json::Writer& out, const Settings& settings) {
  if (settings.kind == Kind::publish) {
    out.field("topic_prefix", mqtt::topic_prefix_of(settings)).field("home_assistant", settings.home_assistant);
    return;
  }
  out.field("application", settings.application);
  if (settings.kind == Kind::chirpstack) {
    out.field("topic", mqtt::topic_filters_of(settings).front());
  } else {
    out.field("mqtt", settings.mqtt).field("backfill", settings.backfill).field("api_url", mqtt::api_url_of(settings));
  }
}

void write_status(json::Writer& out, const Record& record) {
  const auto& status = record.status;
  out.field("connected", status.connected).field("last_error", status.last_error);
  out.field("last_message_at", status.last_message_at);
  if (!mqtt::uses_backfill(record.settings)) return;
  out.key("backfill").object([&] {
    out.field("pending", status.backfills_served < status.backfills_asked).field("last_error", status.backfill_error);
    out.field("complete_until", status.backfilled_until).field("recovered_uplinks", status.recovered_uplinks);
  });
}

void write_connection(json::Writer& out, const Record& record) {
  const Settings& settings = record.settings;
  out.field("id", record.id).field("kind", name_of(settings.kind)).field("name", mqtt::display_name_of(settings));
  out.field("enabled", settings.enabled).field("host", settings.host).field("port", mqtt::port_of(settings));
  out.field("tls", settings.tls).field("ca_certificate", settings.ca_certificate);
  out.field("client_id", mqtt::client_id_of(record)).field("username", mqtt::username_of(settings));
  out.field("has_secret", settings.secret.has_value());
  write_own_settings(out, settings);
  out.key("status").object([&] { write_status(out, record); });
  out.field("created_at", record.created_at);
}

Response show(const Record& record) {
  return json_response([&](json::Writer& out) { write_connection(out, record); });
}

Result<Response> list_connections(Context& context, Request& /*request*/) {
  const auto records = context.database.read(storage::connections::all);
  return json_response([&](json::Writer& out) {
    out.key("connections").objects(records, [&](const Record& record) { write_connection(out, record); });
  });
}

Result<Response> get_connection(Context& context, Request& request) {
  return context.database.read(
      [&](const storage::Snapshot& snapshot) { return mqtt::find_connection(snapshot, request.path("id")).map(show); });
}

Result<Response> post_connection(Context& context, Request& request) {
  const auto body = json::Document::parse(request.body);
  if (!body) return pass_on(body);
  const auto kind = mqtt::parse_kind(body->root()["kind"].string().value_or(""));
  if (!kind) return invalid("kind: {}", kind.error().message);
  json::Fields fields{body->root()};
  Settings settings{.kind = *kind};
  if (const auto read = SettingsReader{fields, settings}.read(); !read) return pass_on(read);
  return mqtt::create_connection(context, settings).map([](const Record& record) {
    return created_at(show(record), fmt::format("/v1/connections/{}", record.id));
  });
}

Result<Response> patch_connection(Context& context, Request& request) {
  const auto body = json::Document::parse(request.body);
  if (!body) return pass_on(body);
  json::Fields fields{body->root()};
  const auto change = [&](Settings& settings) { return SettingsReader{fields, settings}.read(); };
  return mqtt::change_connection(context, request.path("id"), change).map(show);
}

Result<Response> delete_connection(Context& context, Request& request) {
  return mqtt::delete_connection(context, request.path("id")).map(no_content);
}

Result<Response> post_backfill(Context& context, Request& request) {
  const auto body = json::Document::parse(trim(request.body).empty() ? "{}" : request.body);
  if (!body) return pass_on(body);
  json::Fields fields{body->root()};
  const auto from = fields.time("from", context.settings.time_zone);
  if (const auto checked = fields.finish(); !checked) return pass_on(checked);
  return mqtt::ask_for_backfill(context, request.path("id"), from).map([](const Record& record) {
    return json_response([&](json::Writer& out) { write_connection(out, record); }, 202);
  });
}

}  // namespace

Routes connection_routes() {
  return {
      {"GET", "/v1/connections", Access::admin, list_connections},
      {"POST", "/v1/connections", Access::admin, post_connection},
      {"GET", "/v1/connections/{id}", Access::admin, get_connection},
      {"PATCH", "/v1/connections/{id}", Access::admin, patch_connection},
      {"DELETE", "/v1/connections/{id}", Access::admin, delete_connection},
      {"POST", "/v1/connections/{id}/backfill", Access::admin, post_backfill},
  };
}

}  // namespace dewline::api
