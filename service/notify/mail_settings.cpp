#include "service/notify/mail_settings.hpp"

#include <array>

#include "core/base/name.hpp"
#include "service/accounts/audit.hpp"
#include "service/notify/certificate.hpp"
#include "service/notify/smtp.hpp"

namespace dewline::service {
namespace {

MailServerStatus status_of(MailServer server) {
  const bool has_password = server.password.has_value();
  server.password.reset();
  return {std::move(server), has_password};
}

Result<MailServer> validated(const NewMailServer& asked) {
  constexpr std::array usual_ports{587, 465, 25};  // in the order of Security
  const std::int64_t port = asked.port.value_or(usual_ports.at(static_cast<std::size_t>(asked.security)));
  Validator validator;
  MailServer server{
      .host = validator.checked("host", alerts::parse_mail_host(asked.host)).value_or(""),
      .port = static_cast<int>(port),
      .security = asked.security,
      .from = validator.checked("from", alert::parse_address(asked.from)).value_or(""),
      .username = asked.username ? validator.checked("username", parse_name(*asked.username)) : std::nullopt,
      .password = asked.password,
      .ca_certificate = asked.ca_certificate};
  check_ca_certificate(asked.ca_certificate, validator);
  validator.check_range("port", static_cast<double>(port), 1, 65'535);
  if (asked.username.has_value() != asked.password.has_value()) {
    validator.refuse("password", "Give both it and username, or neither.");
  }
  if (asked.password && asked.security == MailServer::Security::none) {
    validator.refuse("security", "A password is only sent with starttls or tls.");
  }
  return validator.verdict().map([&] { return server; });
}

}  // namespace

Result<MailServerStatus> MailSettings::get() const {
  const auto server = context_.database.read(storage::mail_server::get);
  if (!server) return not_found("No mail server is set.");
  return status_of(*server);
}

Result<MailServerStatus> MailSettings::set(const Caller& caller, const NewMailServer& asked) {
  const auto server = validated(asked);
  if (!server) return pass_on(server);
  return write_audited(context_, caller, [&](storage::Transaction& tx) -> Result<MailServerStatus> {
    storage::mail_server::set(tx, *server);
    storage::outbox::retry_now(tx, std::nullopt, context_.now());
    return status_of(*server);
  });
}

Result<> MailSettings::remove(const Caller& caller) {
  return write_audited(context_, caller, [](storage::Transaction& tx) -> Result<> {
    storage::mail_server::set(tx, std::nullopt);
    return {};
  });
}

}  // namespace dewline::service
