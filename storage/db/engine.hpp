// A database's location is the path of an SQLite file or a postgres:// URL. These choose the engine by it.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "core/base/result.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::storage {

// The connection was lost during a commit, which may or may not have taken place.
struct InDoubt : Unavailable {
  using Unavailable::Unavailable;
};

// Whether a connection gives up on a database server that has gone quiet.
enum class AnswerTimeout { on, off };

bool is_postgres(std::string_view location);

// The location without its password. Logs and messages show nothing else.
std::string describe(const std::string& location);

// Fails unless Dewline has made its database there. Creates nothing.
Result<> check_exists(const std::string& location);

// A database's format is the number of migrations that have run on it, which is the same on both engines.
std::size_t newest_format();

// Creates the database if need be, and brings its schema up to the format.
Result<> prepare(const std::string& location, std::size_t format = newest_format());

// To a prepared database. Commits are durable.
std::unique_ptr<Connection> connect(const std::string& location, AnswerTimeout timeout = AnswerTimeout::on);

}  // namespace dewline::storage
