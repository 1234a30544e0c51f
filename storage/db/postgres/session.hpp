// One connection of libpq, with our settings, a time limit on answers, and errors as exceptions.
#pragma once

#include <libpq-fe.h>

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "storage/db/engine.hpp"
#include "storage/db/postgres/values.hpp"

namespace dewline::storage::postgres {

using Answer = std::unique_ptr<PGresult, void (*)(PGresult*)>;

// The first key of our advisory locks, and the name of our channel. Installations in two schemas do not share it.
inline constexpr std::string_view installation_id = "'dewline'::regclass::oid::int";

// A prepared statement, and its parameters. Answers to it are in binary.
struct Execution {
  std::string name;
  std::vector<Value> values;
};

// Throws as `Connection` does. After any `Unavailable` but a lock's time-out it is closed for good.
class Session {
 public:
  // `public_part_of` must have accepted the URL, or the error might quote it.
  Session(const std::string& url, AnswerTimeout timeout);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  bool is_open() const { return handle_ != nullptr; }
  void close() { handle_.reset(); }
  PGconn* handle() const;

  // Takes what a PQsend function returned. Of several statements, it gives the last one's answer.
  Answer await(int sent);
  bool was_warned() const { return warned_; }  // during the last `await`

  // Any number of statements, with no parameters. Values come as text.
  Answer run(const std::string& script) { return await(PQsendQuery(handle(), script.c_str())); }
  std::string ask(const std::string& script);  // the first value

  // In one round trip. It throws the first error.
  std::vector<Answer> run_all(std::span<const Execution> executions);

 private:
  void send(const Execution& execution);
  Answer receive();
  void wait_for_input();
  void check(const PGresult* answer);
  [[noreturn]] void give_up(std::string_view reason);

  std::unique_ptr<PGconn, void (*)(PGconn*)> handle_{nullptr, PQfinish};
  AnswerTimeout timeout_;
  bool warned_ = false;
};

}  // namespace dewline::storage::postgres
