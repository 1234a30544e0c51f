#include "storage/db/postgres/peers.hpp"

#include <utility>

#include "core/base/text.hpp"
#include "storage/db/postgres/connection.hpp"
#include "storage/db/postgres/notices.hpp"
#include "storage/db/postgres/session.hpp"

namespace dewline::storage::postgres {

Peers::Peers(const std::string& url) : session_(std::make_unique<Session>(url, AnswerTimeout::on)) {
  const std::string channel = session_->ask("SELECT " + channel_sql());
  session_->run(fmt::format("SET idle_session_timeout = '10s'; LISTEN \"{}\"", channel));
}

Peers::~Peers() = default;

bool Peers::try_to_lead() {
  return session_->ask(fmt::format("SELECT pg_try_advisory_lock({}, 2)", installation_id)) == "t";
}

// The lock excludes nobody. PostgreSQL's list of those who hold it is the list of servers.
Peers::Place Peers::place() {
  if (!std::exchange(is_counted_, true))
    session_->run(fmt::format("SELECT pg_advisory_lock_shared({}, 3)", installation_id));
  const Answer answer = session_->run(fmt::format(
      "SELECT count(*) FILTER (WHERE pid < pg_backend_pid()), count(*) FROM pg_locks WHERE locktype = 'advisory' "
      "AND database = (SELECT oid FROM pg_database WHERE datname = current_database()) "
      "AND classid = {} AND objid = 3 AND objsubid = 2",
      installation_id));
  const auto number = [&](int column) {
    return static_cast<std::size_t>(parse_integer(PQgetvalue(answer.get(), 0, column)).value());
  };
  return {number(0), number(1)};
}

bool Peers::is_outdated() {
  return session_->ask(fmt::format("SELECT version > {} FROM dewline", migrations().size())) == "t";
}

void Peers::withdraw() {
  session_->run("SELECT pg_advisory_unlock_all()");
  is_counted_ = false;
}

std::vector<Bytes> Peers::receive() {
  session_->run("SELECT");  // proves to each end that the other is alive
  std::vector<Bytes> messages;
  while (const std::unique_ptr<PGnotify, void (*)(void*)> notice{PQnotifies(session_->handle()), PQfreemem}) {
    if (auto message = message_from_peer(notice->extra)) messages.push_back(std::move(*message));
  }
  return messages;
}

}  // namespace dewline::storage::postgres
