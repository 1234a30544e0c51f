#include "storage/db/postgres/notices.hpp"

#include <fmt/core.h>

#include <random>

#include "storage/db/postgres/session.hpp"

namespace dewline::storage::postgres {
namespace {

constexpr std::size_t max_payload_size = 7999;

// Every payload begins with this, so that a process can ignore its own notifications.
const std::string& sender_prefix() {
  static const std::string mark = [] {
    std::random_device random;
    return fmt::format("{:08x}{:08x}:", random(), random());
  }();
  return mark;
}

}  // namespace

void Notices::follow(std::string_view sql) {
  if (sql.starts_with("SAVEPOINT ")) count_at_savepoint_ = parts_.size();
  if (sql.starts_with("ROLLBACK TO ")) parts_.resize(count_at_savepoint_);
}

std::string Notices::take_script() {
  std::vector<std::string> payloads;
  for (const std::string& part : parts_) {
    if (payloads.empty() || payloads.back().size() + part.size() > max_payload_size)
      payloads.push_back(sender_prefix());
    payloads.back() += part;
  }
  clear();
  std::string script;
  for (const std::string& payload : payloads)
    script += fmt::format("SELECT pg_notify({}, '{}');", channel_sql(), payload);
  return script;
}

std::string channel_sql() { return fmt::format("'dewline_' || {}", installation_id); }

std::optional<Bytes> message_from_peer(std::string_view payload) {
  if (payload.starts_with(sender_prefix())) return std::nullopt;
  return parse_hex(payload.substr(payload.find(':') + 1));
}

}  // namespace dewline::storage::postgres
