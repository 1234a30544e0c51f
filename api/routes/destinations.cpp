// Where messages go. Secrets are taken here, and never shown again.
#include "api/routes/alert_inputs.hpp"
#include "api/routes/table.hpp"
#include "core/alert/channel.hpp"
#include "service/notify/channels.hpp"
#include "service/notify/outbox.hpp"
#include "service/notify/smtp.hpp"

namespace dewline::api {
namespace {

using namespace std::chrono_literals;
using service::alerts::host_of;
using storage::Delivery;
using storage::Destination;
using storage::MailServer;
using Kind = Destination::Kind;

// The names of an enum's values, in their order.
template <class Enum, std::size_t size>
struct Names {
  std::array<std::string_view, size> names;

  std::string_view of(Enum value) const { return names.at(static_cast<std::size_t>(value)); }
  Result<Enum> operator()(std::string_view name) const {
    const auto found = std::ranges::find(names, name);
    if (found != names.end()) return static_cast<Enum>(found - names.begin());
    return invalid("It must be one of {}, not {}.", join({names.begin(), names.end()}, ", "), quote(name));
  }
};

constexpr Names<Kind, 7> kinds{{"email", "webhook", "slack", "teams", "ntfy", "http", "heartbeat"}};
constexpr Names<MailServer::Security, 3> securities{{"starttls", "tls", "none"}};
constexpr Names<Delivery::State, 4> delivery_states{{"waiting", "retrying", "sent", "failed"}};

template <class Parse>
std::vector<std::string> read_list(json::Fields& fields, std::string_view name, Parse parse) {
  constexpr std::size_t most_items = 100;
  const json::Value list = fields.value(name);
  if (!list.is_array() || list.items().size() > most_items)
    fields.refuse(name, "It must be an array of at most 100 strings.");
  std::vector<std::string> items;
  for (const json::Value item : list.items()) {
    const auto parsed = fields.checked(name, parse(item.string().value_or("")));
    if (parsed && std::ranges::count(items, *parsed) == 0) items.push_back(*parsed);
  }
  return items;
}

NamedTexts read_headers(json::Fields& fields) {
  const json::Value given = fields.value("headers");
  if (given.has_value() && !given.is_object()) fields.refuse("headers", "It must be an object of names and values.");
  NamedTexts headers;
  for (const auto& [name, value] : given.members()) {
    const std::string lower = to_lower(name);
    const auto belongs = [](char c) { return is_letter(c) || is_digit(c) || c == '-' || c == '_'; };
    const bool is_ours = lower == "host" || lower == "transfer-encoding" || lower.starts_with("content-") ||
                         lower.starts_with("webhook-");
    const std::string_view text = value.string().value_or("");
    if (name.empty() || !std::ranges::all_of(name, belongs) || is_ours) {
      fields.refuse("headers", fmt::format("{} is not a header that can be set.", quote(name)));
    } else if (text.empty() || printable(text, 4000) != text) {
      fields.refuse("headers", fmt::format("The value of {} must be one line of text.", name));
    }
    headers.emplace_back(name, text);
  }
  return headers;
}

std::optional<std::string> read_certificate(json::Fields& fields) {
  auto pem = fields.text("ca_certificate", 100'000);
  if (pem && pem->find("-----BEGIN CERTIFICATE-----") == std::string::npos)
    fields.refuse("ca_certificate", "It must be a certificate in PEM.");
  if (pem && pem->find("PRIVATE KEY") != std::string::npos)
    fields.refuse("ca_certificate", "Leave the private key out.");
  return pem;
}

void read_channel(json::Fields& fields, Destination& to) {
  if (to.kind == Kind::email) {
    if (fields.has("to")) to.addresses = read_list(fields, "to", alert::parse_address);
    return;
  }
  if (const auto url = fields.text("url", 4000)) {
    if (host_of(*url) != host_of(to.url)) {
      to.headers.clear();
      to.body.clear();
    }
    to.url = *url;
  }
  if (fields.has("headers")) to.headers = read_headers(fields);
  if (fields.has("ca_certificate")) to.ca_certificate = read_certificate(fields);
  if (to.kind == Kind::webhook) to.secret = fields.parsed("secret", alert::parse_webhook_secret).value_or(to.secret);
  if (to.kind != Kind::http) return;
  to.method = fields.text("method").value_or(to.method);
  to.content_type = fields.text("content_type").value_or(to.content_type);
  if (fields.has("body")) to.body = fields.text("body", 10'000).value_or("");
}

void read_routing(const storage::Snapshot& snapshot, json::Fields& fields, Destination& to, Time now) {
  constexpr Seconds longest = std::chrono::days{366};
  const auto parse_space = [&](std::string_view id) {
    return service::find_space(snapshot, id).map(&storage::Space::id);
  };
  if (fields.has("spaces")) to.spaces.reset();
  if (fields.value("spaces").has_value()) to.spaces = read_list(fields, "spaces", parse_space);
  if (to.spaces && to.spaces->empty()) fields.refuse("spaces", "Name at least one, or give null for everywhere.");
  to.min_severity = fields.parsed("min_severity", alert::parse_severity).value_or(to.min_severity);
  if (fields.has("escalate_after_s")) to.escalate_after = fields.seconds("escalate_after_s", 1s, longest);
  if (fields.has("remind_every_s")) to.remind_every = fields.seconds("remind_every_s", 1min, longest);
  to.notify_resolved = fields.boolean("notify_resolved").value_or(to.notify_resolved);
  if (!to.weekly_digest) to.routine_at = now;
  to.weekly_digest = fields.boolean("weekly_digest").value_or(to.weekly_digest);
  to.server_warnings = fields.boolean("server_warnings").value_or(to.server_warnings);
  to.units = fields.parsed("units", psychro::parse_unit_system).value_or(to.units);
}

// As the admin's browser or program sees this server.
std::string base_url_of(const Request& request) {
  const std::string_view host = request.header("host");
  const auto belongs = [](char c) {
    return is_letter(c) || is_digit(c) || std::string_view{".-:[]"}.find(c) != std::string_view::npos;
  };
  if (host.empty() || !std::ranges::all_of(host, belongs)) return {};
  const bool is_secure =
      request.header("origin").starts_with("https:") || request.header("x-forwarded-proto") == "https";
  return fmt::format("{}://{}", is_secure ? "https" : "http", host);
}

Result<> read_and_save(storage::Transaction& tx, json::Fields& fields, Destination& to, Time now) {
  to.name = fields.name("name").value_or(to.name);
  to.enabled = fields.boolean("enabled").value_or(to.enabled);
  read_channel(fields, to);
  if (to.kind != Kind::heartbeat) read_routing(tx, fields, to, now);
  return fields.finish().and_then([&] { return service::alerts::check_channel(to); }).map([&] {
    to.id = storage::destinations::save(tx, to);
    storage::outbox::retry_now(tx, to.id, now);
  });
}

void write_routing(json::Writer& out, const Destination& to) {
  if (to.spaces) {
    out.key("spaces").values(*to.spaces);
  } else {
    out.field("spaces", nullptr);
  }
  out.field("min_severity", name_of(to.min_severity)).field("escalate_after_s", to.escalate_after);
  out.field("remind_every_s", to.remind_every).field("notify_resolved", to.notify_resolved);
  out.field("weekly_digest", to.weekly_digest).field("server_warnings", to.server_warnings);
  out.field("units", name_of(to.units));
}

void write_destination(json::Writer& out, const storage::Snapshot& snapshot, const Destination& to) {
  out.field("id", to.id).field("name", to.name).field("kind", kinds.of(to.kind)).field("enabled", to.enabled);
  if (to.kind == Kind::email) {
    out.key("to").values(to.addresses);
  } else {
    out.field("host", host_of(to.url)).field("ca_certificate", to.ca_certificate).key("header_names").array([&] {
      for (const auto& [name, secret] : to.headers) out.value(name);
    });
  }
  if (to.kind == Kind::http) out.field("method", to.method).field("content_type", to.content_type);
  if (to.kind != Kind::heartbeat) write_routing(out, to);
  const auto record = storage::outbox::statistics_of(snapshot, to.id);
  out.field("undelivered", record.undelivered).field("last_error", record.last_error);
  out.field("last_sent_at", record.last_sent_at).field("created_at", to.created_at);
}

Result<Destination> find_destination(const storage::Snapshot& snapshot, const Request& request) {
  auto found = storage::destinations::find(snapshot, numeric_id(request));
  if (!found) return no_such("destination", request);
  return std::move(*found);
}

Result<Response> list_destinations(Context& context, Request& request) {
  return show(context, request, [](const storage::Snapshot& snapshot) {
    return json_response([&](json::Writer& out) {
      out.key("destinations").objects(storage::destinations::all(snapshot), [&](const Destination& to) {
        write_destination(out, snapshot, to);
      });
      out.field("has_mail_server", storage::mail_server::get(snapshot).has_value());
    });
  });
}

Result<Response> get_destination(Context& context, Request& request) {
  return show(context, request, [&](const storage::Snapshot& snapshot) {
    return find_destination(snapshot, request).map([&](const Destination& to) {
      return json_response([&](json::Writer& out) { write_destination(out, snapshot, to); });
    });
  });
}

Result<Response> post_destination(Context& context, Request& request) {
  return edit(context, request, [&](storage::Transaction& tx, json::Fields& fields) -> Result<Response> {
    const auto kind = kinds(fields.text("kind").value_or(""));
    if (!kind) return invalid("kind: {}", kind.error().message);
    fields.require("name");
    Destination to{.kind = *kind, .base_url = base_url_of(request), .created_at = context.now()};
    const bool makes_secret = to.kind == Kind::webhook && !fields.value("secret").has_value();
    if (makes_secret) to.secret = "whsec_" + alert::to_base64(service::alerts::random_bytes(30));
    return read_and_save(tx, fields, to, context.now()).map([&] {
      const auto write = [&](json::Writer& out) {
        write_destination(out, tx, to);
        if (makes_secret) out.field("secret", to.secret);
      };
      return created_at(json_response(write), fmt::format("/v1/destinations/{}", to.id));
    });
  });
}

Result<Response> patch_destination(Context& context, Request& request) {
  return edit(context, request, [&](storage::Transaction& tx, json::Fields& fields) {
    return find_destination(tx, request).and_then([&](Destination to) {
      return read_and_save(tx, fields, to, context.now()).map([&] {
        return json_response([&](json::Writer& out) { write_destination(out, tx, to); });
      });
    });
  });
}

Result<Response> delete_destination(Context& context, Request& request) {
  return context.database.write([&](storage::Transaction& tx) -> Result<Response> {
    if (!storage::destinations::remove(tx, numeric_id(request))) return no_such("destination", request);
    return no_content();
  });
}

Result<Response> test_destination(Context& context, Request& request) {
  const auto to =
      context.database.read([&](const storage::Snapshot& snapshot) { return find_destination(snapshot, request); });
  if (!to) return pass_on(to);
  const Result<> sent = service::alerts::send_test(context, *to);
  return json_response([&](json::Writer& out) {
    out.field("delivered", sent.has_value()).field("error", sent ? std::nullopt : std::optional{sent.error().message});
  });
}

Result<Response> mail_server_response(const storage::Snapshot& snapshot) {
  const auto server = storage::mail_server::get(snapshot);
  if (!server) return not_found("No mail server is set.");
  return json_response([&](json::Writer& out) {
    out.field("host", server->host).field("port", server->port).field("security", securities.of(server->security));
    out.field("from", server->from).field("username", server->username);
    out.field("has_password", server->password.has_value()).field("ca_certificate", server->ca_certificate);
  });
}

Result<Response> get_mail_server(Context& context, Request& request) {
  return show(context, request, mail_server_response);
}

Result<Response> put_mail_server(Context& context, Request& request) {
  return edit(context, request, [&](storage::Transaction& tx, json::Fields& fields) {
    constexpr std::array usual_ports{587, 465, 25};  // in the order of Security
    fields.require("host");
    fields.require("from");
    MailServer server{.host = fields.parsed("host", service::alerts::parse_mail_host).value_or(""),
                      .security = fields.parsed("security", securities).value_or(MailServer::Security::starttls),
                      .from = fields.parsed("from", alert::parse_address).value_or(""),
                      .username = fields.name("username"),
                      .password = fields.text("password"),
                      .ca_certificate = read_certificate(fields)};
    server.port = static_cast<int>(
        fields.integer("port", 1, 65'535).value_or(usual_ports.at(static_cast<std::size_t>(server.security))));
    if (server.username.has_value() != server.password.has_value())
      fields.refuse("password", "Give both it and username, or neither.");
    if (server.password && server.security == MailServer::Security::none) {
      fields.refuse("security", "A password is only sent with starttls or tls.");
    }
    return fields.finish().and_then([&] {
      storage::mail_server::set(tx, server);
      storage::outbox::retry_now(tx, std::nullopt, context.now());
      return mail_server_response(tx);
    });
  });
}

Result<Response> delete_mail_server(Context& context, Request& /*request*/) {
  return context.database.write([](storage::Transaction& tx) -> Result<Response> {
    storage::mail_server::set(tx, std::nullopt);
    return no_content();
  });
}

void write_delivery(json::Writer& out, const Delivery& it) {
  const bool is_pending = it.state == Delivery::State::waiting || it.state == Delivery::State::retrying;
  out.field("id", it.id).field("state", delivery_states.of(it.state)).field("destination", it.destination);
  out.field("to", it.address.empty() ? std::nullopt : std::optional{it.address}).field("alert", it.alert);
  out.field("title", it.message.title).field("attempts", it.attempts).field("error", it.error);
  out.field("created_at", it.created_at).field("sent_at", it.sent_at);
  out.field("next_attempt_at", is_pending ? std::optional{it.due_at} : std::nullopt);
}

Result<Response> list_deliveries(Context& context, Request& request) {
  Parameters& query = request.query;
  const Page page{query};
  const storage::outbox::Filter filter{query.parsed("state", delivery_states),
                                       query.integer("destination", 1, INT64_MAX), query.integer("alert", 1, INT64_MAX),
                                       page.before()};
  return show(context, request, [&](const storage::Snapshot& snapshot) {
    auto deliveries = storage::outbox::newest_first(snapshot, filter, page.rows_to_read());
    const auto next = page.cut(deliveries, request);
    return json_response([&](json::Writer& out) {
      out.key("deliveries").objects(deliveries, [&](const Delivery& one) { write_delivery(out, one); });
      out.field("next", next);
    });
  });
}

Result<Response> retry_delivery(Context& context, Request& request) {
  return service::alerts::retry_delivery(context, numeric_id(request)).map(no_content);
}

}  // namespace

Routes destination_routes() {
  return {
      {"GET", "/v1/destinations", Access::admin, list_destinations},
      {"POST", "/v1/destinations", Access::admin, post_destination},
      {"GET", "/v1/destinations/{id}", Access::admin, get_destination},
      {"PATCH", "/v1/destinations/{id}", Access::admin, patch_destination},
      {"DELETE", "/v1/destinations/{id}", Access::admin, delete_destination},
      {"POST", "/v1/destinations/{id}/test", Access::admin, test_destination, no_query, Lane::bulk},
      {"GET", "/v1/mail-server", Access::admin, get_mail_server},
      {"PUT", "/v1/mail-server", Access::admin, put_mail_server},
      {"DELETE", "/v1/mail-server", Access::admin, delete_mail_server},
      {"GET", "/v1/deliveries", Access::admin, list_deliveries, with_query},
      {"POST", "/v1/deliveries/{id}/retry", Access::admin, retry_delivery},
  };
}

}  // namespace dewline::api
