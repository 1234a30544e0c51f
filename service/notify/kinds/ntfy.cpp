// A topic of ntfy, which sends push messages to phones.
#include <algorithm>

#include "core/json/json.hpp"
#include "service/notify/web_destination.hpp"

namespace dewline::service::alerts::destination_kinds {
namespace {

// ntfy takes JSON only at its root, with the topic in the body.
Result<> shape(web::Request& request, const storage::Destination& to, const Attempt& attempt) {
  constexpr std::size_t max_message_bytes = 4000;
  constexpr int default_priority = 3;  // 4 is high, and 5 urgent
  const std::string_view url = to.url;
  const std::size_t query = std::min(url.size(), url.find('?'));
  const std::size_t slash = url.rfind('/', query);
  const std::string_view topic = url.substr(slash + 1, query - slash - 1);
  if (slash < end_of_authority(url) || topic.empty()) {
    return invalid("url: It must be the topic's, such as https://ntfy.sh/TOPIC.");
  }
  const alert::Message& message = attempt.delivery.message;
  Json body = {{"topic", topic},
               {"title", message.title},
               {"message", alert::shortened(message.text, max_message_bytes)},
               {"priority", default_priority + static_cast<int>(message.severity)}};
  if (!message.link.empty()) body["click"] = message.link;
  request.body = json::dump(std::move(body));
  request.url = fmt::format("{}{}", url.substr(0, slash + 1), url.substr(query));
  return {};
}

}  // namespace

extern constexpr DestinationKind ntfy{
    .id = storage::Destination::KindId{4},
    .name = "ntfy",
    .takes = {.url = true},
    .validate = validate_with<shape>,
    .send = send_with<shape>,
};

}  // namespace dewline::service::alerts::destination_kinds
