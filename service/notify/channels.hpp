// One attempt to get a message to a destination.
#pragma once

#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "service/context.hpp"
#include "storage/alerts/outbox.hpp"

namespace dewline::service::alerts {

// Whether the destination has all that its kind needs, and nothing that it may not. It looks nothing up.
Result<> check_channel(const storage::Destination& destination);

// All of a URL that is safe to show.
std::string host_of(std::string_view url);

// All that an attempt needs from the database. Mail that was queued with `queue_mail` has no destination.
struct Channel {
  std::optional<storage::Destination> destination;
  std::optional<storage::MailServer> mail_server;
  std::vector<alert::Attachment> attachments;
};

// Both block. No error holds a secret.
Result<> attempt(const Channel& channel, const storage::Delivery& delivery, Time now, const std::stop_token& stop);
Result<> attempt(Context& context, const storage::Delivery& delivery, const std::stop_token& stop);

}  // namespace dewline::service::alerts
