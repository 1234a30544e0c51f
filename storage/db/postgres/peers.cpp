#include "storage/db/postgres/peers.hpp"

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

std::vector<Bytes> Peers::receive() {
  session_->run("SELECT");  // proves to each end that the other is alive
  std::vector<Bytes> messages;
  while (const std::unique_ptr<PGnotify, void (*)(void*)> notice{PQnotifies(session_->handle()), PQfreemem}) {
    if (auto message = message_from_peer(notice->extra)) messages.push_back(std::move(*message));
  }
  return messages;
}

}  // namespace dewline::storage::postgres
