#include "storage/db/postgres/connection.hpp"

#include <algorithm>
#include <map>

#include "core/base/text.hpp"
#include "storage/db/postgres/deferred.hpp"
#include "storage/db/postgres/dialect.hpp"
#include "storage/db/postgres/notices.hpp"
#include "storage/db/postgres/peers.hpp"
#include "storage/db/postgres/session.hpp"

namespace dewline::storage::postgres {
namespace {

// These keep a stalled server from holding up the others for long.
constexpr std::string_view time_outs_sql =
    "SELECT set_config('lock_timeout', '3500ms', true), set_config('idle_in_transaction_session_timeout', '10s', true)";

// A write that finds only duplicates still acknowledges data from an earlier commit, which may not have been replicated
// yet. So one that has written nothing writes this, which makes it wait for the standby too.
constexpr std::string_view commit_script =
    "UPDATE dewline SET commits = commits + 1 WHERE pg_current_xact_id_if_assigned() IS NULL; COMMIT";

// Returns the number of rows that the calls gave or changed.
std::int64_t hand_out(const Calls& calls, Answer whole) {
  const std::int64_t count = parse_integer(PQcmdTuples(whole.get())).value_or(0);
  const std::shared_ptr<const PGresult> answer{std::move(whole)};
  for (int index = 0; index < PQntuples(answer.get()); ++index) {
    const AnswerRow row{answer, index};
    const std::size_t place = calls.takes_arrays ? row.get<std::size_t>(PQnfields(answer.get()) - 1) : 1;
    if (const auto& on_row = calls.on_rows.at(place - 1)) on_row(row);
  }
  return count;
}

class PostgresConnection final : public Connection {
 public:
  PostgresConnection(std::string url, AnswerTimeout timeout) : url_(std::move(url)), timeout_(timeout) {}

  std::int64_t run(std::string_view sql, std::span<const Parameter> parameters, const OnRow& on_row) override {
    if (sql.starts_with("ROLLBACK")) deferred_ = {};
    deferred_.add_alone(sql, parameters, on_row);
    const std::int64_t count = send_deferred();
    notices_.follow(sql);
    return count;
  }

  void run_later(std::string_view sql, std::span<const Parameter> parameters, const OnRow& on_row) override {
    deferred_.add(sql, parameters, on_row);
  }

  void flush() override { send_deferred(); }

  void begin_read() override {
    begin([this] { session_->run("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"); });
  }

  void begin_write() override {
    begin([this] { take_locks(write_lock_sql(), {}); });
  }

  // A sensor that does not exist has no row to lock, and counts towards a limit, so it needs the whole database.
  void begin_write_to(const std::set<std::string_view>& sensor_ids) override {
    static const std::string shared_lock_sql =
        fmt::format("SELECT pg_advisory_xact_lock_shared({}, 1)", installation_id);
    std::size_t locked_count = 0;
    begin([&] { locked_count = take_locks(shared_lock_sql, sensor_ids); });
    if (locked_count == sensor_ids.size()) return;
    roll_back();
    begin_write();
  }

  void commit() override {
    flush();
    Answer answer{nullptr, PQclear};
    try {
      answer = session().run(notices_.take_script().append(commit_script));
    } catch (const Unavailable& error) {
      throw InDoubt{error.what()};
    }
    // Cancelling the wait for a standby gives no more than a warning.
    if (session().was_warned()) throw InDoubt{"PostgreSQL did not confirm the commit"};
    if (std::string_view{PQcmdStatus(answer.get())} != "COMMIT") throw std::logic_error{"A statement had failed"};
  }

  void roll_back() noexcept override {
    deferred_ = {};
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

 private:
  struct Statement {
    std::string name;
    std::vector<Oid> types;
    std::string name_for_arrays;  // empty until that form is prepared

    bool takes(std::span<const Oid> given) const {
      return std::ranges::equal(given, types, [](Oid one, Oid type) { return one == type || one == unknown_type; });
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
  }

  // A connection that has been idle may turn out to be dead only now.
  void begin(const std::function<void()>& send) {
    forget();
    try {
      if (is_open()) {
        send();
        return;
      }
    } catch (const Unavailable&) {
      if (is_open()) throw;
    }
    reconnect();
    send();
  }

  // Every writer takes the database's lock first and then sensors' in the order of their ids, so none can deadlock.
  // Returns the number of sensors that it found.
  std::size_t take_locks(std::string_view database_lock_sql, const std::set<std::string_view>& sensor_ids) {
    Transaction tx{*this};
    execute_later(tx, "BEGIN ISOLATION LEVEL READ COMMITTED");
    execute_later(tx, time_outs_sql);
    execute_later(tx, database_lock_sql);
    std::size_t locked_count = 0;
    const OnRow count = [&](const Row& /*row*/) { ++locked_count; };
    for (const std::string_view id : sensor_ids)
      select_later(tx, count, "SELECT key FROM sensor WHERE id = ? FOR NO KEY UPDATE", id);
    const auto version = select_value<std::size_t>(tx, "SELECT version FROM dewline");
    if (!version) throw Unavailable{"the table dewline has lost its row"};
    if (*version > migrations().size()) throw Unavailable{"a newer Dewline has upgraded it"};
    return locked_count;
  }

  // Returns the last statement's number of rows.
  std::int64_t send_deferred() {
    std::vector<Calls> statements = deferred_.take();
    if (statements.empty()) return 0;
    std::vector<Execution> executions;
    executions.reserve(statements.size());
    for (Calls& calls : statements) executions.push_back(execution_of(calls));
    std::vector<Answer> answers = session().run_all(executions);
    std::int64_t count = 0;
    for (std::size_t at = 0; at < answers.size(); ++at) count = hand_out(statements[at], std::move(answers[at]));
    return count;
  }

  Execution execution_of(Calls& calls) {
    Statement& statement = prepared(calls.sql, calls.types);
    Execution execution{calls.takes_arrays ? prepared_for_arrays(calls.sql, statement) : statement.name};
    for (std::size_t at = 0; at < calls.values.size(); ++at) {
      execution.values.push_back(calls.takes_arrays ? encode_array(statement.types[at], calls.values[at])
                                                    : std::move(calls.values[at].front()));
    }
    return execution;
  }

  // PostgreSQL infers the type of a NULL. Should a later value be of another, the statement is prepared once more.
  Statement& prepared(std::string_view sql, const std::vector<Oid>& types) {
    Session& to = session();
    for (auto [known, end] = statements_.equal_range(sql); known != end; ++known) {
      if (known->second.takes(types)) return known->second;
    }
    Statement statement{prepare_as(fmt::format("s{}", statements_.size()), translate(sql), types), types};
    if (std::ranges::count(types, unknown_type) > 0) {
      const Answer description = to.await(PQsendDescribePrepared(to.handle(), statement.name.c_str()));
      for (int index = 0; Oid & type : statement.types) type = PQparamtype(description.get(), index++);
    }
    return statements_.emplace(sql, std::move(statement))->second;
  }

  const std::string& prepared_for_arrays(std::string_view sql, Statement& statement) {
    if (statement.name_for_arrays.empty()) {
      std::vector<Oid> types(statement.types.size());
      std::ranges::transform(statement.types, types.begin(), array_type_of);
      statement.name_for_arrays = prepare_as(statement.name + "_arrays", translate_for_arrays(sql), types);
    }
    return statement.name_for_arrays;
  }

  std::string prepare_as(std::string name, const std::string& sql, std::span<const Oid> types) {
    const int count = static_cast<int>(types.size());
    session_->await(PQsendPrepare(session_->handle(), name.c_str(), sql.c_str(), count, types.data()));
    return name;
  }

  std::string url_;
  AnswerTimeout timeout_;
  std::unique_ptr<Session> session_;
  std::multimap<std::string, Statement, std::less<>> statements_;
  Deferred deferred_;
  Notices notices_;
};

}  // namespace

std::unique_ptr<Connection> connect(const std::string& url, AnswerTimeout timeout) {
  return std::make_unique<PostgresConnection>(url, timeout);
}

std::string write_lock_sql() { return fmt::format("SELECT pg_advisory_xact_lock({}, 1)", installation_id); }

void lock_cache_later(Transaction& tx) {
  struct Memo {
    bool is_locked = false;
  };
  static const std::string sql = fmt::format("SELECT pg_advisory_xact_lock({}, 4)", installation_id);
  if (!std::exchange(tx.connection().memo<Memo>().is_locked, true)) execute_later(tx, sql);
}

bool is_ours(const Connection& connection) { return dynamic_cast<const PostgresConnection*>(&connection) != nullptr; }

void send_with_commit(Transaction& tx, ByteView part) {
  dynamic_cast<PostgresConnection&>(tx.connection()).notices().add(part);
}

}  // namespace dewline::storage::postgres
