#include "service/notify/channels.hpp"

#include <algorithm>

#include "core/alert/channel.hpp"
#include "core/base/text.hpp"
#include "service/notify/smtp.hpp"
#include "service/platform/web_client.hpp"

namespace dewline::service::alerts {
namespace {

using storage::Delivery;
using storage::Destination;
using Kind = Destination::Kind;

// Where the host and the port end.
std::size_t end_of_authority(std::string_view url) {
  return std::min(url.size(), url.find_first_of("/?#", url.find("//") + 2));
}

alert::Escape escape_for(std::string_view content_type) {
  if (content_type == "application/json") return alert::escape_for_json;
  if (content_type == "application/xml") return alert::escape_for_xml;
  if (content_type == "application/x-www-form-urlencoded") return web::percent_encode;
  if (content_type == "text/plain") return [](std::string_view text) { return std::string{text}; };
  return nullptr;
}

// ntfy takes JSON only at its root, with the topic in the body.
Result<> shape_for_ntfy(web::Request& request, const alert::Message& message) {
  const std::string_view url = request.url;
  const std::size_t query = std::min(url.size(), url.find('?'));
  const std::size_t slash = url.rfind('/', query);
  const std::string_view topic = url.substr(slash + 1, query - slash - 1);
  if (slash < end_of_authority(url) || topic.empty())
    return invalid("url: It must be the topic's, such as https://ntfy.sh/TOPIC.");
  request.body = alert::ntfy_body(message, topic);
  request.url = fmt::format("{}{}", url.substr(0, slash + 1), url.substr(query));
  return {};
}

Result<> shape_by_template(web::Request& request, const Destination& to, const alert::Message& message) {
  const alert::Escape escape = escape_for(to.content_type);
  if (escape == nullptr) {
    return invalid(
        "content_type: It must be application/json, application/x-www-form-urlencoded, application/xml or text/plain.");
  }
  if (to.method != "GET" && to.method != "POST" && to.method != "PUT")
    return invalid("method: It must be GET, POST or PUT.");
  if (to.method == "GET" && !to.body.empty()) return invalid("body: A GET has none. Put the message into the url.");
  if (to.url.find("{{") < end_of_authority(to.url)) return invalid("url: Nothing can be filled into its host.");
  if (to.url.find("{{") == std::string::npos && to.body.find("{{") == std::string::npos) {
    return invalid("body: It or the url must say where the message goes, with {{{{title}}}} or {{{{text}}}}.");
  }
  const auto url = alert::fill_template(to.url, message, web::percent_encode);
  const auto body = alert::fill_template(to.body, message, escape);
  if (!url) return invalid("url: {}", url.error().message);
  if (!body) return invalid("body: {}", body.error().message);
  request.method = to.method;
  request.url = *url;
  request.body = *body;
  return {};
}

Result<web::Request> request_for(const Destination& to, const Delivery& delivery, Time now) {
  const alert::Message& message = delivery.message;
  web::Request request{.method = "POST",
                       .url = to.url,
                       .headers = to.headers,
                       .timeout = Seconds{20},
                       .ca_certificate = to.ca_certificate.value_or("")};
  Result<> shaped;
  switch (to.kind) {
    case Kind::slack: request.body = alert::slack_body(message); break;
    case Kind::teams: request.body = alert::teams_body(message); break;
    case Kind::ntfy: shaped = shape_for_ntfy(request, message); break;
    case Kind::http: shaped = shape_by_template(request, to, message); break;
    case Kind::heartbeat: request.method = "GET"; break;
    default:
      request.body = message.json;
      request.headers.insert(
          request.headers.end(),
          {{"webhook-id", delivery.message_id},
           {"webhook-timestamp", std::to_string(to_unix(now))},
           {"webhook-signature", alert::webhook_signature(to.secret, delivery.message_id, now, message.json)}});
  }
  if (request.method != "GET") request.headers.emplace_back("Content-Type", to.content_type);
  return shaped.map([&] { return request; });
}

// The answer's body is left out, since it may echo a secret.
Result<> judge(const web::Answer& answer, std::string_view host) {
  if (answer.succeeded()) return {};
  std::string_view advice;
  if (answer.status / 100 == 3) advice = " Redirects are not followed, so give the final URL.";
  if (answer.status == 401 || answer.status == 403) advice = " Check the key or token.";
  if (answer.status == 404 || answer.status == 410) advice = " Check the URL.";
  return fail(ErrorKind::unavailable, "{} answered with the status {}.{}", host, answer.status, advice);
}

Result<> attempt_mail(const Channel& channel, const Delivery& delivery, const std::stop_token& stop) {
  const auto& server = channel.mail_server;
  if (!server) return invalid("No mail server is set. Set one under Destinations, or at /v1/mail-server.");
  const alert::Mail mail{
      {delivery.address}, delivery.message.title, alert::plain_text(delivery.message), channel.attachments};
  return send_mail(*server, delivery.address,
                   alert::format_mail(mail, server->from, delivery.message_id, delivery.created_at), stop);
}

}  // namespace

Result<> check_channel(const Destination& destination) {
  if (destination.kind == Kind::email) {
    return destination.addresses.empty() ? invalid("to: It needs at least one address.") : Result<>{};
  }
  if (destination.url.empty()) return invalid("url: It is missing.");
  const auto request = request_for(destination, {}, {});
  if (!request) return pass_on(request);
  const auto checked = web::check_url(request->url);
  return checked ? checked : invalid("url: {}", checked.error().message);
}

std::string host_of(std::string_view url) {
  url = url.substr(0, end_of_authority(url));
  return to_lower(url.substr(url.find_last_of("/@") + 1));
}

Result<> attempt(const Channel& channel, const Delivery& delivery, Time now, const std::stop_token& stop) {
  if (!delivery.address.empty()) return attempt_mail(channel, delivery, stop);
  const auto& to = channel.destination;
  if (!to) return not_found("The destination has been deleted.");
  return request_for(*to, delivery, now)
      .and_then([&](const web::Request& request) { return web::send(request, stop); })
      .and_then([&](const web::Answer& answer) { return judge(answer, host_of(to->url)); });
}

Result<> attempt(Context& context, const Delivery& delivery, const std::stop_token& stop) {
  const Channel channel = context.database.read([&](const storage::Snapshot& snapshot) {
    return Channel{storage::destinations::find(snapshot, delivery.destination.value_or(0)),
                   storage::mail_server::get(snapshot), storage::outbox::attachments_of(snapshot, delivery.id)};
  });
  return attempt(channel, delivery, context.now(), stop);
}

}  // namespace dewline::service::alerts
