// Slack's incoming webhooks. Its mentions and links are made with &, < and >, so those are escaped.
#include "core/json/json.hpp"
#include "service/notify/web_destination.hpp"

namespace dewline::service::alerts::destination_kinds {
namespace {

using alert::escape_markup;

Json plain_block(std::string_view type, std::string_view text, std::size_t max_bytes) {
  return {
      {"type", type},
      {"text", {{"type", "plain_text"}, {"text", alert::shortened(escape_markup(text), max_bytes)}, {"emoji", false}}}};
}

Result<> shape(web::Request& request, const storage::Destination& /*to*/, const Attempt& attempt) {
  constexpr std::size_t max_header_bytes = 150;
  constexpr std::size_t max_section_bytes = 3000;
  const alert::Message& message = attempt.delivery.message;
  Json blocks = Json::array({plain_block("header", message.title, max_header_bytes),
                             plain_block("section", message.text, max_section_bytes)});
  if (!message.link.empty()) {
    const std::string link = fmt::format("<{}|Open in Dewline>", escape_markup(message.link));
    blocks.push_back({{"type", "section"}, {"text", {{"type", "mrkdwn"}, {"text", link}}}});
  }
  request.body = json::dump({{"text", escape_markup(message.title)}, {"mrkdwn", false}, {"blocks", blocks}});
  return {};
}

}  // namespace

extern constexpr DestinationKind slack{
    .id = storage::Destination::KindId{2},
    .name = "slack",
    .takes = {.url = true},
    .validate = validate_with<shape>,
    .send = send_with<shape>,
};

}  // namespace dewline::service::alerts::destination_kinds
