#include "core/alert/channel.hpp"

#include <sodium.h>

#include <array>

#include "core/base/bytes.hpp"
#include "core/base/text.hpp"

namespace dewline::alert {
namespace {

constexpr std::string_view secret_prefix = "whsec_";

// Cuts between characters, and keeps the line breaks.
std::string shortened(std::string_view text, std::size_t max_bytes) {
  if (text.size() <= max_bytes) return std::string{text};
  std::size_t end = max_bytes - 3;
  while (end > 0 && utf8_character_size(text.substr(end)) == 0) --end;
  return fmt::format("{}…", text.substr(0, end));
}

// The three characters that make Slack's mentions and links.
std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    switch (c) {
      case '&': escaped += "&amp;"; break;
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      default: escaped += c;
    }
  }
  return escaped;
}

void write_slack_block(json::Writer& out, std::string_view block, std::string_view type, std::string_view text) {
  out.object([&] {
    out.field("type", block).key("text").object([&] {
      out.field("type", type).field("text", text);
      if (type == "plain_text") out.field("emoji", false);
    });
  });
}

// A TextBlock would read its text as Markdown, and a TextRun does not.
void write_card_line(json::Writer& out, std::string_view text, bool is_title) {
  out.object([&] {
    out.field("type", "RichTextBlock").key("inlines").array([&] {
      out.object(
          [&] { out.field("type", "TextRun").field("text", text).field("weight", is_title ? "Bolder" : "Default"); });
    });
  });
}

void write_card(json::Writer& out, const Message& message) {
  out.field("$schema", "http://adaptivecards.io/schemas/adaptive-card.json");
  out.field("type", "AdaptiveCard").field("version", "1.2").key("body").array([&] {
    write_card_line(out, message.title, true);
    for (const std::string_view line : split(message.text, '\n')) {
      if (!line.empty()) write_card_line(out, line, false);
    }
  });
  if (message.link.empty()) return;
  out.key("actions").array([&] {
    out.object(
        [&] { out.field("type", "Action.OpenUrl").field("title", "Open in Dewline").field("url", message.link); });
  });
}

std::optional<std::string_view> value_of(std::string_view name, const Message& message) {
  if (name == "title") return message.title;
  if (name == "text") return message.text;
  if (name == "link") return message.link;
  if (name == "severity") return name_of(message.severity);
  return std::nullopt;
}

}  // namespace

std::string plain_text(const Message& message) {
  return message.link.empty() ? message.text : fmt::format("{}\n\n{}", message.text, message.link);
}

std::string slack_body(const Message& message) {
  constexpr std::size_t max_header = 150;
  constexpr std::size_t max_section = 3000;
  return json::object_text([&](json::Writer& out) {
    out.field("text", escape_markup(message.title)).field("mrkdwn", false).key("blocks").array([&] {
      write_slack_block(out, "header", "plain_text", shortened(escape_markup(message.title), max_header));
      write_slack_block(out, "section", "plain_text", shortened(escape_markup(message.text), max_section));
      if (message.link.empty()) return;
      write_slack_block(out, "section", "mrkdwn", fmt::format("<{}|Open in Dewline>", escape_markup(message.link)));
    });
  });
}

std::string teams_body(const Message& message) {
  return json::object_text([&](json::Writer& out) {
    out.field("type", "message").key("attachments").array([&] {
      out.object([&] {
        out.field("contentType", "application/vnd.microsoft.card.adaptive").field("contentUrl", nullptr);
        out.key("content").object([&] { write_card(out, message); });
      });
    });
  });
}

std::string ntfy_body(const Message& message, std::string_view topic) {
  constexpr std::size_t max_message = 4000;
  constexpr int default_priority = 3;  // 4 is high, and 5 urgent
  return json::object_text([&](json::Writer& out) {
    out.field("topic", topic).field("title", message.title).field("message", shortened(message.text, max_message));
    out.field("priority", default_priority + static_cast<int>(message.severity));
    if (!message.link.empty()) out.field("click", message.link);
  });
}

Result<std::string> fill_template(std::string_view pattern, const Message& message, Escape escape) {
  std::string filled;
  for (std::size_t open = 0; (open = pattern.find("{{")) != std::string_view::npos;) {
    const std::size_t close = pattern.find("}}", open);
    const auto value = value_of(trim(pattern.substr(open + 2, close - open - 2)), message);
    if (close == std::string_view::npos || !value) {
      return invalid("Only {{{{title}}}}, {{{{text}}}}, {{{{link}}}} and {{{{severity}}}} can be filled in.");
    }
    filled.append(pattern.substr(0, open)).append(escape(*value));
    pattern.remove_prefix(close + 2);
  }
  return filled.append(pattern);
}

std::string escape_for_json(std::string_view text) {
  json::Writer out;
  out.value(text);
  const std::string quoted = out.take();
  return quoted.substr(1, quoted.size() - 2);
}

std::string escape_for_xml(std::string_view text) {
  std::string escaped;
  for (const char c : escape_markup(text)) {
    escaped += c == '"' || c == '\'' ? fmt::format("&#{};", static_cast<int>(c)) : std::string{c};
  }
  return escaped;
}

Result<std::string> parse_webhook_secret(std::string_view text) {
  const auto key = text.starts_with(secret_prefix) ? parse_base64(text.substr(secret_prefix.size())) : std::nullopt;
  if (key && key->size() >= 24 && key->size() <= 64) return std::string{text};
  return invalid("It must be whsec_ and then 24 to 64 bytes in base64. Leave it out to have one made.");
}

std::string webhook_signature(std::string_view secret, std::string_view id, Time time, std::string_view body) {
  const Bytes key = parse_base64(secret.substr(secret_prefix.size())).value();
  const std::string content = fmt::format("{}.{}.{}", id, to_unix(time), body);
  std::string mac(crypto_auth_hmacsha256_BYTES, '\0');
  crypto_auth_hmacsha256_state state;
  crypto_auth_hmacsha256_init(&state, key.data(), key.size());
  crypto_auth_hmacsha256_update(&state, bytes_of(content).data(), content.size());
  crypto_auth_hmacsha256_final(&state, reinterpret_cast<unsigned char*>(mac.data()));
  return "v1," + to_base64(mac);
}

std::string to_base64(std::string_view bytes) {
  std::string text(sodium_base64_encoded_len(bytes.size(), sodium_base64_VARIANT_ORIGINAL), '\0');
  sodium_bin2base64(text.data(), text.size(), bytes_of(bytes).data(), bytes.size(), sodium_base64_VARIANT_ORIGINAL);
  text.pop_back();
  return text;
}

}  // namespace dewline::alert
