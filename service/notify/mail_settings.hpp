// The one mail server through which alerts and reports are sent.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "service/accounts/caller.hpp"
#include "service/context.hpp"
#include "storage/alerts/outbox.hpp"

namespace dewline::service {

using storage::MailServer;

struct NewMailServer {
  std::string host;
  std::optional<std::int64_t> port;  // if empty, the usual one for the security
  MailServer::Security security = MailServer::Security::starttls;
  std::string from;
  std::optional<std::string> username;
  std::optional<std::string> password;
  std::optional<std::string> ca_certificate;
};

struct MailServerStatus {
  MailServer settings;  // without its password
  bool has_password = false;
};

class MailSettings {
 public:
  explicit MailSettings(Context& context) : context_(context) {}

  Result<MailServerStatus> get() const;

  // Mails that wait for another attempt are then tried at once.
  Result<MailServerStatus> set(const Caller& caller, const NewMailServer& asked);
  Result<> remove(const Caller& caller);

 private:
  Context& context_;
};

}  // namespace dewline::service
