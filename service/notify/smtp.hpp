#pragma once

#include <stop_token>
#include <string>
#include <string_view>

#include "core/base/result.hpp"
#include "storage/alerts/outbox.hpp"

namespace dewline::service::alerts {

// A name or an address, and not a forbidden one. It looks nothing up.
Result<std::string> parse_mail_host(std::string_view text);

// Hands one mail, from `alert::format_mail`, to the server. No error holds the password.
Result<> send_mail(const storage::MailServer& server, const std::string& to, std::string_view mail,
                   const std::stop_token& stop);

}  // namespace dewline::service::alerts
