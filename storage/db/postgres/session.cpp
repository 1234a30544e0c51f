#include "storage/db/postgres/session.hpp"

#include <poll.h>

#include <algorithm>
#include <array>
#include <chrono>

#include "core/base/text.hpp"

namespace dewline::storage::postgres {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds longest_silence{15};

// A commit must wait for the disk, and for a synchronous standby if there is one, whatever the default is. The stores'
// SQL is written for loops over indexes, and a plan that was made while a table was small must not scan it for good.
constexpr const char* settings = R"(
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') IN ('off', 'local');
    SET plan_cache_mode = force_generic_plan; SET jit = off; SET enable_seqscan = off; SET enable_bitmapscan = off;
    SET enable_hashjoin = off; SET enable_mergejoin = off; SET max_parallel_workers_per_gather = 0;
    SET tcp_keepalives_idle = 60)";

// The URL overrides what comes before it.
PGconn* open(const std::string& url) {
  constexpr std::array keywords{"fallback_application_name", "target_session_attrs",
                                "connect_timeout",           "keepalives_idle",
                                "tcp_user_timeout",          "dbname",
                                "client_encoding",           static_cast<const char*>(nullptr)};
  const std::array<const char*, keywords.size()> values{"dewline", "read-write", "3",   "10",
                                                        "15000",   url.c_str(),  "UTF8"};
  return PQconnectdbParams(keywords.data(), values.data(), 1);
}

std::string_view field(const PGresult* answer, int code) {
  const char* text = PQresultErrorField(answer, code);
  return text == nullptr ? "" : text;
}

bool has_failed(const PGresult* answer) { return PQresultStatus(answer) == PGRES_FATAL_ERROR; }

// By SQLSTATE class: unsupported, too many rows, bad data, a constraint, an aborted transaction, a wrong statement.
bool is_our_mistake(std::string_view state) {
  constexpr std::array<std::string_view, 6> prefixes{"0A", "21", "22", "23", "25P02", "42"};
  constexpr std::string_view not_permitted = "42501";
  return state != not_permitted &&
         std::ranges::any_of(prefixes, [&](auto prefix) { return state.starts_with(prefix); });
}

// libpq gives a line for each host that it tried, and indented guesses below each.
std::string on_one_line(std::string_view message) {
  std::vector<std::string> lines;
  for (const std::string_view line : split(message, '\n')) {
    if (!line.empty() && !line.starts_with('\t')) lines.emplace_back(line);
  }
  return join(lines, "; ");
}

void note_warning(void* warned, const PGresult* notice) {
  if (field(notice, PG_DIAG_SEVERITY_NONLOCALIZED) == "WARNING") *static_cast<bool*>(warned) = true;
}

}  // namespace

Session::Session(const std::string& url, AnswerTimeout timeout) : timeout_(timeout) {
  handle_.reset(open(url));
  if (PQstatus(handle_.get()) != CONNECTION_OK) give_up(PQerrorMessage(handle_.get()));
  PQsetNoticeReceiver(handle(), note_warning, &warned_);
  run(settings);
}

PGconn* Session::handle() const {
  if (!handle_) throw Unavailable{"the connection to PostgreSQL was lost"};
  return handle_.get();
}

Answer Session::await(int sent) {
  if (sent == 0) give_up(PQerrorMessage(handle()));
  warned_ = false;
  Answer answer = receive();
  check(answer.get());
  return answer;
}

// A sync follows each statement, since only then does PostgreSQL start to time out a client that has stalled.
std::vector<Answer> Session::run_all(std::span<const Execution> executions) {
  std::vector<Answer> answers;
  try {
    if (PQenterPipelineMode(handle()) == 0) give_up(PQerrorMessage(handle()));
    for (const Execution& execution : executions) send(execution);
    while (answers.size() < executions.size()) {
      answers.push_back(receive());
      wait_for_input();
      const Answer sync{PQgetResult(handle()), PQclear};
      if (PQresultStatus(sync.get()) == PGRES_PIPELINE_SYNC) continue;
      check(answers.back().get());
      give_up(PQerrorMessage(handle()));
    }
    if (PQexitPipelineMode(handle()) == 0) give_up(PQerrorMessage(handle()));
  } catch (...) {
    close();  // answers may still be on their way
    throw;
  }
  for (const Answer& answer : answers) check(answer.get());
  return answers;
}

void Session::send(const Execution& execution) {
  constexpr int binary_format = 1;
  std::vector<const char*> values;
  std::vector<int> sizes;
  for (const Value& value : execution.values) {
    values.push_back(value ? value->data() : nullptr);
    sizes.push_back(value ? static_cast<int>(value->size()) : 0);
  }
  const std::vector<int> formats(values.size(), binary_format);
  if (PQsendQueryPrepared(handle(), execution.name.c_str(), static_cast<int>(values.size()), values.data(),
                          sizes.data(), formats.data(), binary_format) == 0 ||
      PQpipelineSync(handle()) == 0) {
    give_up(PQerrorMessage(handle()));
  }
}

// The first failure, or else the last answer.
Answer Session::receive() {
  Answer kept{nullptr, PQclear};
  while (true) {
    wait_for_input();
    Answer next{PQgetResult(handle()), PQclear};
    if (!next) return kept;
    if (!kept || !has_failed(kept.get())) kept = std::move(next);
  }
}

std::string Session::ask(const std::string& script) {
  const Answer answer = run(script);
  return PQntuples(answer.get()) > 0 ? PQgetvalue(answer.get(), 0, 0) : "";
}

// In short polls, since TLS may hold input that the socket no longer shows.
void Session::wait_for_input() {
  for (auto heard_at = Clock::now(); PQisBusy(handle()) == 1;) {
    pollfd socket{.fd = PQsocket(handle()), .events = POLLIN};
    if (::poll(&socket, 1, 100) > 0) heard_at = Clock::now();
    if (PQconsumeInput(handle()) == 0) give_up(PQerrorMessage(handle()));
    if (timeout_ == AnswerTimeout::on && Clock::now() - heard_at > longest_silence) {
      give_up("PostgreSQL, or the standby that it waits for, does not answer");
    }
  }
}

// An error's detail is left out, because it quotes the row.
void Session::check(const PGresult* answer) {
  if (!has_failed(answer)) return;
  constexpr std::string_view lock_timed_out = "55P03";
  const std::string_view state = field(answer, PG_DIAG_SQLSTATE);
  const std::string message{field(answer, PG_DIAG_MESSAGE_PRIMARY)};
  if (is_our_mistake(state)) throw std::logic_error{message};
  if (state == lock_timed_out) throw Unavailable{"another connection keeps the database locked"};
  give_up(message.empty() ? PQerrorMessage(handle()) : message);
}

void Session::give_up(std::string_view reason) {
  const std::string message = on_one_line(reason);  // the handle may own the reason
  close();
  throw Unavailable{message};
}

}  // namespace dewline::storage::postgres
