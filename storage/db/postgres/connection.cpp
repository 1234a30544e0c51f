#include "storage/db/postgres/connection.hpp"

#include <map>

#include "core/base/text.hpp"
#include "storage/db/postgres/batch.hpp"
#include "storage/db/postgres/notices.hpp"
#include "storage/db/postgres/peers.hpp"
#include "storage/db/postgres/session.hpp"
#include "storage/db/postgres/values.hpp"
#include "storage/series/calendar.hpp"

namespace dewline::storage::postgres {
namespace {

constexpr int binary_format = 1;

// Numbers the parameters. With an array, the hours of a day are one scan of an index, whatever the statistics say.
std::string translate(std::string sql) {
  for (std::size_t at = 0; (at = sql.find(within_day, at)) != std::string::npos;) {
    sql.replace(at, within_day.size(), "hour = ANY (ARRAY(SELECT ? * 24 + hour FROM hour_of_day))");
  }
  std::string numbered;
  int count = 0;
  bool is_quoted = false;
  for (const char c : sql) {
    is_quoted = is_quoted != (c == '\'');
    numbered += c == '?' && !is_quoted ? fmt::format("${}", ++count) : std::string{c};
  }
  return numbered;
}

// The stores rely on one writer at a time. The time-outs keep a stalled server from holding up the others for long.
// The counter shows whether others have written. It also makes every commit wait for the standby: a write that finds
// only duplicates still acknowledges data from an earlier commit, which may not have been replicated yet.
const std::string& begin_write_script() {
  static const std::string script = fmt::format(
      "BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = '3500ms';"
      "SET LOCAL idle_in_transaction_session_timeout = '10s'; SELECT pg_advisory_xact_lock({}, 1);"
      "UPDATE dewline SET commits = commits + 1 RETURNING commits, version",
      installation_id);
  return script;
}

class PostgresConnection final : public Connection {
 public:
  PostgresConnection(std::string url, AnswerTimeout timeout) : url_(std::move(url)), timeout_(timeout) {}

  std::int64_t run(std::string_view sql, std::span<const Parameter> parameters, const OnRow& on_row) override {
    const Answer answer = send(prepared(sql, parameters), parameters);
    notices_.follow(sql);
    for (int row = 0; on_row && row < PQntuples(answer.get()); ++row) on_row(AnswerRow{answer.get(), row});
    return parse_integer(PQcmdTuples(answer.get())).value_or(0);
  }

  void begin_read() override { begin("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"); }

  void begin_write() override {
    const Answer answer = begin(begin_write_script());
    const auto number = [&](int column) { return parse_integer(PQgetvalue(answer.get(), 0, column)).value(); };
    if (PQntuples(answer.get()) != 1) throw Unavailable{"the table dewline has lost its row"};
    if (number(1) > std::ssize(migrations())) throw Unavailable{"a newer Dewline has upgraded it"};
    if (std::exchange(commits_, number(0)) + 1 != commits_) forget();
  }

  void commit() override {
    Answer answer{nullptr, PQclear};
    try {
      answer = session().run(notices_.take_script() + "COMMIT");
    } catch (const Unavailable& error) {
      throw InDoubt{error.what()};
    }
    // Cancelling the wait for a standby gives no more than a warning.
    if (session().was_warned()) throw InDoubt{"PostgreSQL did not confirm the commit"};
    if (std::string_view{PQcmdStatus(answer.get())} != "COMMIT") throw std::logic_error{"A statement had failed"};
  }

  void roll_back() noexcept override {
    notices_.clear();
    forget();
    try {
      if (is_open() && PQtransactionStatus(session_->handle()) != PQTRANS_IDLE) session_->run("ROLLBACK");
    } catch (const std::exception&) {
      session_->close();
    }
  }

  bool release_space() override { return false; }  // autovacuum's job

  Notices& notices() { return notices_; }

  Answer answer_to(std::string_view sql, std::span<const Parameter> parameters) {
    return send(prepared(sql, parameters), parameters);
  }

 private:
  struct Statement {
    std::string name;
    std::vector<Oid> types;

    bool takes(std::span<const Parameter> parameters) const {
      return std::ranges::equal(parameters, types, [](const Parameter& parameter, Oid type) {
        return type_of(parameter) == type || type_of(parameter) == unknown_type;
      });
    }
  };

  bool is_open() const { return session_ && session_->is_open(); }

  // Never a second time within a transaction, whose other statements would then run outside it.
  Session& session() {
    if (!session_) reconnect();
    return *session_;
  }

  void reconnect() {
    session_ = std::make_unique<Session>(url_, timeout_);
    statements_.clear();
    forget();
  }

  // A connection that has been idle may turn out to be dead only now.
  Answer begin(const std::string& script) {
    try {
      if (is_open()) return session_->run(script);
    } catch (const Unavailable&) {
      if (is_open()) throw;
    }
    reconnect();
    return session_->run(script);
  }

  // PostgreSQL infers the type of a NULL. Should a later value be of another, the statement is prepared once more.
  const Statement& prepared(std::string_view sql, std::span<const Parameter> parameters) {
    Session& to = session();
    for (auto [known, end] = statements_.equal_range(sql); known != end; ++known) {
      if (known->second.takes(parameters)) return known->second;
    }
    Statement statement{fmt::format("s{}", statements_.size()), std::vector<Oid>(parameters.size())};
    std::ranges::transform(parameters, statement.types.begin(), type_of);
    const int count = static_cast<int>(parameters.size());
    to.await(PQsendPrepare(to.handle(), statement.name.c_str(), translate(std::string{sql}).c_str(), count,
                           statement.types.data()));
    if (std::ranges::count(statement.types, unknown_type) > 0) {
      const Answer description = to.await(PQsendDescribePrepared(to.handle(), statement.name.c_str()));
      for (int index = 0; index < count; ++index) statement.types[index] = PQparamtype(description.get(), index);
    }
    return statements_.emplace(sql, std::move(statement))->second;
  }

  Answer send(const Statement& statement, std::span<const Parameter> parameters) {
    const std::size_t count = parameters.size();
    std::vector<std::string> encoded(count);
    std::vector<const char*> values(count);
    std::vector<int> sizes(count);
    for (std::size_t index = 0; index < count; ++index) {
      if (type_of(parameters[index]) == unknown_type) continue;
      encoded[index] = encode(parameters[index]);
      values[index] = encoded[index].data();
      sizes[index] = static_cast<int>(encoded[index].size());
    }
    const std::vector<int> formats(count, binary_format);
    return session_->await(PQsendQueryPrepared(session_->handle(), statement.name.c_str(), static_cast<int>(count),
                                               values.data(), sizes.data(), formats.data(), binary_format));
  }

  std::string url_;
  AnswerTimeout timeout_;
  std::unique_ptr<Session> session_;
  std::multimap<std::string, Statement, std::less<>> statements_;
  std::int64_t commits_ = 0;
  Notices notices_;
};

}  // namespace

std::unique_ptr<Connection> connect(const std::string& url, AnswerTimeout timeout) {
  return std::make_unique<PostgresConnection>(url, timeout);
}

bool is_ours(const Connection& connection) { return dynamic_cast<const PostgresConnection*>(&connection) != nullptr; }

Answer answer_to(Connection& connection, std::string_view sql, std::span<const Parameter> parameters) {
  return dynamic_cast<PostgresConnection&>(connection).answer_to(sql, parameters);
}

std::string in_our_dialect(std::string_view sql) { return translate(std::string{sql}); }

void send_with_commit(Transaction& tx, ByteView part) {
  dynamic_cast<PostgresConnection&>(tx.connection()).notices().add(part);
}

}  // namespace dewline::storage::postgres
