#include "storage/alerts/outbox.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "core/base/text.hpp"
#include "storage/db/sql.hpp"

namespace dewline::storage {
namespace {

using State = Delivery::State;

constexpr std::string_view destination_columns =
    "name, kind, enabled, addresses, spaces, headers, url, secret, method, content_type, body, ca_certificate, "
    "min_severity, escalate_after_s, remind_every_s, notify_resolved, weekly_digest, server_warnings, units, "
    "base_url, routine_at, created_at, quiet_from_s, quiet_to_s, loan, with_instructions";
constexpr std::string_view destination_values =
    "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";
constexpr std::string_view delivery_columns =
    "message_id, destination, address, alert, title, content, link, severity, payload, state, attempts, error, "
    "created_at, due_at, sent_at, schedule, ends_critical, was_postponed";

std::vector<std::string> lines_of(std::string_view text) {
  if (text.empty()) return {};
  const auto lines = split(text, '\n');
  return {lines.begin(), lines.end()};
}

Destination destination_from(const Row& row) {
  Destination to;
  std::string addresses;
  std::optional<std::string> spaces;
  std::string headers;
  std::optional<Seconds> quiet_from;
  std::optional<Seconds> quiet_to;
  row.read(to.id, to.name, to.kind, to.enabled, addresses, spaces, headers, to.url, to.secret, to.method,
           to.content_type, to.body, to.ca_certificate, to.min_severity, to.escalate_after, to.remind_every,
           to.notify_resolved, to.weekly_digest, to.server_warnings, to.units, to.base_url, to.routine_at,
           to.created_at, quiet_from, quiet_to, to.loan, to.with_instructions, to.paused_until);
  if (quiet_from && quiet_to) to.quiet_hours = {*quiet_from, *quiet_to};
  to.addresses = lines_of(addresses);
  if (spaces) to.spaces = lines_of(*spaces);
  for (const std::string& line : lines_of(headers)) {
    to.headers.emplace_back(line.substr(0, line.find(':')), line.substr(line.find(':') + 1));
  }
  return to;
}

Delivery delivery_from(const Row& row) {
  Delivery it;
  row.read(it.id, it.message_id, it.destination, it.address, it.alert, it.message.title, it.message.text,
           it.message.link, it.message.severity, it.message.json, it.state, it.attempts, it.error, it.created_at,
           it.due_at, it.sent_at, it.schedule, it.message.ends_critical, it.was_postponed);
  return it;
}

struct Waiting {
  outbox::Candidate message;
  std::optional<std::int64_t> alert;
  State state{};
  Time due_at;
  Time claimed_until;
};

Waiting waiting_from(const Row& row) {
  Waiting it;
  row.read(it.message.id, it.message.destination, it.message.address, it.message.severity, it.alert, it.state,
           it.due_at, it.claimed_until);
  return it;
}

}  // namespace

std::vector<Destination> destinations::all(const Snapshot& snapshot) {
  return select_all(snapshot, destination_from,
                    fmt::format("SELECT key, {}, paused_until FROM destination ORDER BY key", destination_columns));
}

std::optional<Destination> destinations::find(const Snapshot& snapshot, std::int64_t id) {
  return select_one(snapshot, destination_from,
                    fmt::format("SELECT key, {}, paused_until FROM destination WHERE key = ?", destination_columns),
                    id);
}

std::int64_t destinations::save(Transaction& tx, const Destination& destination) {
  const Destination& to = destination;
  const auto spaces = to.spaces ? std::optional{join(*to.spaces, "\n")} : std::nullopt;
  std::vector<std::string> headers;
  headers.reserve(to.headers.size());
  for (const auto& [name, value] : to.headers) headers.push_back(fmt::format("{}:{}", name, value));
  const auto quiet_from = to.quiet_hours ? std::optional{to.quiet_hours->from} : std::nullopt;
  const auto quiet_to = to.quiet_hours ? std::optional{to.quiet_hours->to} : std::nullopt;
  const auto run = [&](const std::string& sql, auto... key) {
    return select_value<std::int64_t>(
               tx, sql, to.name, to.kind, to.enabled, join(to.addresses, "\n"), spaces, join(headers, "\n"), to.url,
               to.secret, to.method, to.content_type, to.body, to.ca_certificate, to.min_severity, to.escalate_after,
               to.remind_every, to.notify_resolved, to.weekly_digest, to.server_warnings, to.units, to.base_url,
               to.routine_at, to.created_at, quiet_from, quiet_to, to.loan, to.with_instructions, key...)
        .value();
  };
  if (to.id == 0) {
    return run(
        fmt::format("INSERT INTO destination ({}) VALUES {} RETURNING key", destination_columns, destination_values));
  }
  return run(fmt::format("UPDATE destination SET ({}) = {} WHERE key = ? RETURNING key", destination_columns,
                         destination_values),
             to.id);
}

bool destinations::remove(Transaction& tx, std::int64_t id) {
  return execute(tx, "DELETE FROM destination WHERE key = ?", id) > 0;
}

void destinations::pause_until(Transaction& tx, std::int64_t id, Time time) {
  execute(tx, "UPDATE destination SET paused_until = ? WHERE key = ?", time, id);
}

std::optional<MailServer> mail_server::get(const Snapshot& snapshot) {
  const auto from_row = [](const Row& row) {
    MailServer it;
    row.read(it.host, it.port, it.security, it.from, it.username, it.password, it.ca_certificate);
    if (const auto token_url = row.get<std::optional<std::string>>(7))
      it.oauth = OAuthClient{*token_url, row.get<std::string>(8), row.get<std::string>(9), row.get<std::string>(10)};
    return it;
  };
  return select_one(snapshot, from_row,
                    "SELECT host, port, security, sender, username, password, ca_certificate, oauth_token_url, "
                    "oauth_client_id, oauth_client_secret, oauth_scope FROM mail_server");
}

void mail_server::set(Transaction& tx, const std::optional<MailServer>& server) {
  execute(tx, "DELETE FROM mail_server");
  if (!server) return;
  execute(tx,
          "INSERT INTO mail_server (host, port, security, sender, username, password, ca_certificate) "
          "VALUES (?, ?, ?, ?, ?, ?, ?)",
          server->host, server->port, server->security, server->from, server->username, server->password,
          server->ca_certificate);
  if (const auto& client = server->oauth) {
    execute(tx,
            "UPDATE mail_server SET oauth_token_url = ?, oauth_client_id = ?, oauth_client_secret = ?, oauth_scope = ?",
            client->token_url, client->id, client->secret, client->scope);
  }
}

namespace outbox {

void add(Transaction& tx, const Delivery& delivery, std::span<const alert::Attachment> attachments) {
  const Delivery& it = delivery;
  const auto key = select_value<std::int64_t>(
      tx,
      fmt::format("INSERT INTO outbox ({}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING key",
                  delivery_columns),
      it.message_id, it.destination, it.address, it.alert, it.message.title, it.message.text, it.message.link,
      it.message.severity, it.message.json, it.state, it.attempts, it.error, it.created_at, it.due_at, it.sent_at,
      it.schedule, it.message.ends_critical, it.was_postponed);
  for (const alert::Attachment& file : attachments) {
    execute(tx, "INSERT INTO outbox_attachment (message, file_name, content_type, content) VALUES (?, ?, ?, ?)", key,
            file.file_name, file.content_type, bytes_of(file.content));
  }
}

std::optional<Delivery> find(const Snapshot& snapshot, std::int64_t id) {
  return select_one(snapshot, delivery_from, fmt::format("SELECT key, {} FROM outbox WHERE key = ?", delivery_columns),
                    id);
}

std::vector<Delivery> newest_first(const Snapshot& snapshot, const Filter& filter, std::size_t limit) {
  return select_all(snapshot, delivery_from,
                    fmt::format("SELECT key, {} FROM outbox WHERE key < ? AND state = coalesce(?, state) "
                                "AND coalesce(destination, 0) = coalesce(?, destination, 0) "
                                "AND coalesce(alert, 0) = coalesce(?, alert, 0) ORDER BY key DESC LIMIT ?",
                                delivery_columns),
                    filter.before, filter.state, filter.destination, filter.alert, row_limit(limit));
}

std::vector<alert::Attachment> attachments_of(const Snapshot& snapshot, std::int64_t id) {
  const auto from_row = [](const Row& row) {
    alert::Attachment file;
    row.read(file.file_name, file.content_type, file.content);
    return file;
  };
  return select_all(snapshot, from_row,
                    "SELECT file_name, content_type, content FROM outbox_attachment WHERE message = ? ORDER BY key",
                    id);
}

Statistics statistics_of(const Snapshot& snapshot, std::int64_t destination) {
  return {select_value<std::int64_t>(snapshot, "SELECT count(*) FROM outbox WHERE destination = ? AND state IN (?, ?)",
                                     destination, State::retrying, State::failed)
              .value(),
          select_value<std::string>(
              snapshot, "SELECT error FROM outbox WHERE destination = ? AND state IN (?, ?) ORDER BY key DESC LIMIT 1",
              destination, State::retrying, State::failed),
          select_value<Time>(snapshot, "SELECT max(sent_at) FROM outbox WHERE destination = ?", destination)};
}

Statistics statistics_of_schedule(const Snapshot& snapshot, std::int64_t schedule) {
  Statistics found{.last_sent_at =
                       select_value<Time>(snapshot, "SELECT max(sent_at) FROM outbox WHERE schedule = ?", schedule)};
  const auto errors = select_all(
      snapshot, only_column<std::string>,
      "SELECT 'To ' || address || ': ' || error FROM outbox WHERE schedule = ? AND (state = ? OR (state = ? AND "
      "created_at = (SELECT max(created_at) FROM outbox WHERE schedule = ?))) ORDER BY key",
      schedule, State::retrying, State::failed, schedule);
  found.undelivered = std::ssize(errors);
  if (!errors.empty()) found.last_error = errors.back();
  return found;
}

std::vector<Delivery> oldest_stuck_by_address(const Snapshot& snapshot, std::int64_t destination) {
  return select_all(snapshot, delivery_from,
                    fmt::format("SELECT key, {} FROM outbox WHERE key IN (SELECT min(o.key) FROM outbox o "
                                "WHERE o.destination = ? AND (o.state = ? OR (o.state = ? AND NOT EXISTS ("
                                "SELECT 1 FROM outbox s WHERE s.destination = o.destination AND s.state = ? "
                                "AND s.address = o.address AND s.key > o.key))) GROUP BY o.address) ORDER BY key",
                                delivery_columns),
                    destination, State::retrying, State::failed, State::sent);
}

std::int64_t count_undelivered(const Snapshot& snapshot) {
  return select_value<std::int64_t>(snapshot, "SELECT count(*) FROM outbox WHERE state IN (?, ?)", State::retrying,
                                    State::failed)
      .value();
}

// A flood leaves thousands waiting, so they are gone through once, and not joined with each other.
std::vector<Delivery> due(const Snapshot& snapshot, Time now, const std::function<bool(const Candidate&)>& may_go) {
  auto waiting = select_all(snapshot, waiting_from,
                            "SELECT key, coalesce(destination, 0), address, severity, alert, state, due_at, "
                            "claimed_until FROM outbox WHERE state <= ?",
                            State::retrying);
  if (waiting.empty()) return {};
  const auto resting = select_all(snapshot, only_column<std::int64_t>,
                                  "SELECT key FROM destination WHERE enabled = 0 OR paused_until > ?", now);
  std::set<std::int64_t> busy(resting.begin(), resting.end());
  for (const Waiting& one : waiting) {
    if (one.claimed_until > now) busy.insert(one.message.destination);
  }
  std::erase_if(waiting, [&](const Waiting& one) { return busy.contains(one.message.destination); });
  std::ranges::sort(waiting, {}, [](const Waiting& one) { return one.message.id; });
  std::set<std::tuple<std::int64_t, std::int64_t, std::string_view>> begun;  // an alert's messages keep their order
  std::vector<const Waiting*> ready;
  for (const Waiting& one : waiting) {
    const bool is_first = !one.alert || begun.emplace(*one.alert, one.message.destination, one.message.address).second;
    if (is_first && one.due_at <= now) ready.push_back(&one);
  }
  std::ranges::stable_sort(ready, {}, [](const Waiting* one) {
    return std::tuple{one->state, -static_cast<int>(one->message.severity), one->due_at};
  });
  std::vector<Delivery> next;
  for (const Waiting* one : ready) {
    if (busy.contains(one->message.destination) || !may_go(one->message)) continue;
    busy.insert(one->message.destination);
    next.push_back(find(snapshot, one->message.id).value());
  }
  return next;
}

std::vector<Delivery> waiting_beside(const Snapshot& snapshot, const Delivery& delivery, std::size_t limit) {
  return select_all(snapshot, delivery_from,
                    fmt::format("SELECT key, {} FROM outbox WHERE destination = ? AND state <= ? AND address = ? "
                                "AND key <> ? ORDER BY severity DESC, key LIMIT ?",
                                delivery_columns),
                    delivery.destination, State::retrying, delivery.address, delivery.id, row_limit(limit));
}

bool claim(Transaction& tx, const Delivery& delivery, Time now, Time until) {
  return execute(tx, "UPDATE outbox SET claimed_until = ? WHERE key = ? AND attempts = ? AND claimed_until <= ?", until,
                 delivery.id, delivery.attempts, now) > 0;
}

void renew_claim(Transaction& tx, std::int64_t id, Time until) {
  execute(tx, "UPDATE outbox SET claimed_until = ? WHERE key = ? AND claimed_until > 0", until, id);
}

void update(Transaction& tx, const Delivery& delivery) {
  execute(
      tx,
      "UPDATE outbox SET state = ?, attempts = ?, error = ?, due_at = ?, sent_at = ?, claimed_until = 0 WHERE key = ?",
      delivery.state, delivery.attempts, delivery.error, delivery.due_at, delivery.sent_at, delivery.id);
  if (delivery.state == State::sent) execute(tx, "DELETE FROM outbox_attachment WHERE message = ?", delivery.id);
}

void postpone(Transaction& tx, std::int64_t destination, Time until) {
  execute(tx,
          "UPDATE outbox SET due_at = ?, was_postponed = 1 WHERE destination = ? AND state <= ? AND due_at < ? "
          "AND severity < ? AND ends_critical = 0",
          until, destination, State::retrying, until, alert::Severity::critical);
}

void end_postponement(Transaction& tx, std::int64_t destination, Time now) {
  execute(tx, "UPDATE outbox SET due_at = ? WHERE destination = ? AND state <= ? AND was_postponed = 1", now,
          destination, State::retrying);
}

void make_due(Transaction& tx, std::int64_t id, Time now) {
  execute(tx, "UPDATE outbox SET state = ?, due_at = ? WHERE key = ? AND attempts > 0", State::retrying, now, id);
  execute(tx, "UPDATE destination SET paused_until = 0 WHERE key = (SELECT destination FROM outbox WHERE key = ?)", id);
}

void retry_now(Transaction& tx, std::optional<std::int64_t> destination, Time now) {
  if (destination) {
    execute(tx, "UPDATE outbox SET due_at = ? WHERE state = ? AND destination = ?", now, State::retrying, destination);
    destinations::pause_until(tx, *destination, Time{});
  } else {
    execute(tx, "UPDATE outbox SET due_at = ? WHERE state = ? AND address <> ''", now, State::retrying);
  }
}

void remove_all_for(Transaction& tx, std::int64_t destination) {
  execute(tx, "DELETE FROM outbox WHERE destination = ?", destination);
}

void remove_finished(Transaction& tx, Time due_before) {
  execute(tx, "DELETE FROM outbox WHERE state IN (?, ?) AND due_at < ?", State::sent, State::failed, due_before);
}

}  // namespace outbox
}  // namespace dewline::storage
